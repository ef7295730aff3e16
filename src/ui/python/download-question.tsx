import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { counted, formatBytes, type JsonObject, listed } from "../../lib";
import { type PackageQuestion, packageQuestionSchema } from "../../tools";
import { Button } from "../kit/controls/button";
import { focusComposerUnlessTouch } from "../open-chat/focus";

interface DownloadQuestionProps {
  question: JsonObject;
  onAnswer: (answer: JsonObject) => void;
}

/** Asks, once, whether Python's packages may be downloaded. */
export function DownloadQuestion({ question, onAnswer }: DownloadQuestionProps): ReactNode {
  const { packages, from, laterFrom, ...size } = packageQuestionSchema.parse(question);
  const answer = (agreed: boolean) => (): void => {
    onAnswer({ agreed });
    focusComposerUnlessTouch();
  };
  return (
    <>
      <p role="status">
        This code needs <strong>{listed(packages)}</strong>: {sizeText(size)} from {listed(from)}.
      </p>
      <p className="muted">
        Nothing from your chats is sent. Packages stay on this device for offline use, and later
        ones are downloaded without asking
        {laterFrom.length > 0 && `, also from ${listed(laterFrom)}`}.
      </p>
      <div className="row">
        <Button variant="primary" icon={Download} onClick={answer(true)}>
          Download
        </Button>
        <Button onClick={answer(false)}>Not now</Button>
      </div>
    </>
  );
}

function sizeText({ bytes, unsized }: Pick<PackageQuestion, "bytes" | "unsized">): string {
  const unknown = `${counted(unsized, "file")} of unknown size`;
  if (bytes === 0) return unknown;
  return `about ${formatBytes(bytes)}${unsized > 0 ? ` and ${unknown}` : ""}`;
}
