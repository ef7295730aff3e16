import { Download, Printer } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import {
  EVERYTHING,
  gather,
  narrow,
  type Share,
  toBundle,
  toFile,
  toMarkdown,
} from "../../exchange/share";
import { ok } from "../../lib";
import { Button } from "../kit/controls/button";
import { Choice } from "../kit/controls/field";
import { Dialog } from "../kit/dialogs/dialog";
import { Notice, Spinner } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLoaded, useServices } from "../kit/services";
import { Contents } from "./contents";
import { printPage, toHtmlPage } from "./html-page";
import { KeyWarning } from "./key-warning";
import { saveAs, titleOf } from "./share-names";

const FORMATS = [
  { value: "md", label: "Markdown", hint: "The current branch as text. Files are only named." },
  {
    value: "html",
    label: "HTML",
    hint: "The current branch as one page, with its files inside. Import in Whittle reads it too.",
  },
  { value: "json", label: "JSON", hint: "For Import in Whittle, or to publish as a gist." },
] as const;

export function ExportDialog({
  chatId,
  onClose,
}: {
  chatId: string;
  onClose: () => void;
}): ReactNode {
  const { store } = useServices();
  const [format, setFormat] = useState<(typeof FORMATS)[number]["value"]>("md");
  const [choices, setChoices] = useState(EVERYTHING);
  const loaded = useLoaded(
    async () => ({ whole: await gather(store, { table: "chats", id: chatId }) }),
    [store, chatId],
  );
  const whole = loaded?.whole;
  const transcript = format !== "json";
  const share = useMemo(
    () =>
      whole &&
      narrow(whole, transcript ? { ...choices, allBranches: false, tools: false } : choices),
    [whole, choices, transcript],
  );

  async function save(chosen: Share): Promise<void> {
    const typed = (text: string, type: string): Blob =>
      new Blob([text], { type: `${type};charset=utf-8` });
    if (format === "md")
      saveAs(titleOf(chosen), "md", ok(typed(toMarkdown(chosen), "text/markdown")));
    else if (format === "html")
      saveAs(titleOf(chosen), "html", ok(typed(await toHtmlPage(chosen), "text/html")));
    else
      saveAs(
        titleOf(chosen),
        "json",
        await toFile({ ...(await toBundle(chosen)), exportOf: chatId }, ""),
      );
    onClose();
  }
  async function print(chosen: Share): Promise<void> {
    printPage(await toHtmlPage(chosen));
    onClose();
  }

  const actions = share && (
    <>
      {transcript && (
        <Button icon={Printer} onClick={() => attempt(print(share))}>
          Print or PDF
        </Button>
      )}
      <Button variant="primary" icon={Download} onClick={() => attempt(save(share))}>
        Download
      </Button>
    </>
  );
  return (
    <Dialog title="Export this chat" onClose={onClose} actions={actions}>
      {!loaded && <Spinner />}
      {loaded && !whole && (
        <Notice tone="error">This chat has been deleted, so there is nothing to export.</Notice>
      )}
      {whole && share && (
        <>
          <div className="stack">
            <Choice label="Format" options={FORMATS} value={format} onChange={setFormat} />
            <p className="muted">{FORMATS.find(({ value }) => value === format)?.hint}</p>
          </div>
          <Contents whole={whole} choices={choices} onChange={setChoices} transcript={transcript} />
          <KeyWarning share={share} />
        </>
      )}
    </Dialog>
  );
}
