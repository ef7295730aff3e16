import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { SentFile } from "../../chat";
import { type FilePart, FOLDER_MIME, isImage, say } from "../../domain";
import { counted, ok } from "../../lib";
import { Button } from "../kit/controls/button";
import { Choice } from "../kit/controls/field";
import { Dialog } from "../kit/dialogs/dialog";
import { Notice, Spinner } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useLoaded, useServices } from "../kit/services";
import styles from "./file-dialog.module.css";
import type { Unsent } from "./file-view";
import { Picture, saveFile, useBlob, useBlobUrl, useGetFile } from "./stored-file";
import { TablePreview } from "./table-preview";
import { type Shown, useContents, useSentFile } from "./use-contents";

const PREVIEW_BYTES = 200_000;
const VIEWS = [
  { value: "sent", label: "What the model gets" },
  { value: "whole", label: "The file" },
] as const;
/** The default comes first. */
const READINGS = {
  html: [
    { value: "source", label: "Source code" },
    { value: "page", label: "Page" },
  ],
  pdf: [
    { value: "text", label: "Text" },
    { value: "pages", label: "Pages" },
  ],
} as const;

interface FileDialogProps {
  file: FilePart;
  unsent: Unsent | undefined;
  onClose: () => void;
}

/** A file as the model gets it, with what its reader guessed or left out. One that is in no request is shown as it is. */
export function FileDialog({ file, unsent, onClose }: FileDialogProps): ReactNode {
  const getFile = useGetFile();
  const blob = useBlob(file.fileId);
  const shown = useContents(file, blob);
  const sent = useSentFile(file, unsent);
  const [view, setView] = useState<"sent" | "whole">("sent");
  const hasViews = sent && shown?.text && (sent.isCut || shown.tables.length > 0);
  const hasReadings =
    file.reading !== undefined || (file.mime === "application/pdf" && file.textId && unsent);
  const save = blob && file.mime !== FOLDER_MIME && (
    <Button
      icon={Download}
      aria-label={`Download ${file.name}`}
      onClick={() => attempt(saveFile(getFile, file))}
    >
      Download
    </Button>
  );
  return (
    <Dialog title={file.name} wide onClose={onClose} actions={save}>
      {blob === null && <Notice tone="warning">This file is not on this device.</Notice>}
      {shown?.error && <Notice tone="error">{shown.error}</Notice>}
      {shown?.note && <Notice tone="warning">{say(shown.note)}</Notice>}
      {shown?.remarks?.[0] && <Notice>{shown.remarks.map(say).join(" ")}</Notice>}
      {(hasViews || hasReadings) && (
        <div className={styles.choices}>
          {blob && hasReadings && <ReadingSwitch {...{ file, blob, unsent }} />}
          {hasViews && <Choice label="Show" options={VIEWS} value={view} onChange={setView} />}
        </div>
      )}
      {blob && isImage(file) && (
        <div className={styles.full}>
          <Picture file={file} />
        </div>
      )}
      {blob && file.mime.startsWith("audio/") && <Sound blob={blob} name={file.name} />}
      {!shown || sent === undefined ? (
        <Spinner />
      ) : sent && !(hasViews && view === "whole") ? (
        <AsSent sent={sent} isTitled={!hasViews} />
      ) : (
        blob && !isImage(file) && <Whole shown={shown} />
      )}
    </Dialog>
  );
}

function Sound({ blob, name }: { blob: Blob; name: string }): ReactNode {
  return (
    <audio
      controls
      aria-label={name}
      src={useBlobUrl(blob, "audio/mpeg")}
      className={styles.sound}
    />
  );
}

function Text({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <pre role="region" aria-label={label} dir="auto" tabIndex={0} className={styles.text}>
      {children}
    </pre>
  );
}

function AsSent({ sent, isTitled }: { sent: SentFile; isTitled: boolean }): ReactNode {
  if (sent.hasFile || sent.images > 0) {
    const images = sent.text ? `its pages as ${counted(sent.images, "image")}` : "this image";
    return <p className="muted">The model gets {sent.hasFile ? "the file itself" : images}.</p>;
  }
  return (
    <section className={styles.section}>
      {isTitled && <h3>What the model gets</h3>}
      <Text label="What the model gets">{sent.text}</Text>
    </section>
  );
}

function Whole({ shown: { text, tables, error } }: { shown: Shown }): ReactNode {
  const start = useLoaded(async () => text?.slice(0, PREVIEW_BYTES).text(), [text]);
  if (tables.length > 0) return tables.map((table) => <TablePreview key={table.name} {...table} />);
  if (!text) return !error && <p className="muted">This file has no text to show.</p>;
  return (
    <>
      <Text label="Its text">{start}</Text>
      {text.size > PREVIEW_BYTES && (
        <p className="muted">This is its start. Download the file to see all of it.</p>
      )}
    </>
  );
}

function ReadingSwitch({
  file,
  blob,
  unsent,
}: {
  file: FilePart;
  blob: Blob;
  unsent: Unsent | undefined;
}): ReactNode {
  const { store } = useServices();
  const options = READINGS[file.mime === "application/pdf" ? "pdf" : "html"];
  const { value, label } = options[file.reading === options[1].value ? 1 : 0];
  if (!unsent)
    return (
      <p className="muted">
        Read as: {label}. To change that, edit the message that it is attached to.
      </p>
    );

  const readAs = async (reading: typeof value): Promise<void> => {
    const { readAttachment } = await import("../../files/read-attachment");
    // A PDF keeps its text either way, for search and for models that cannot see.
    const read =
      reading === "text" || reading === "pages"
        ? ok({ ...file, reading })
        : await readAttachment(store, new File([blob], file.name), { reading });
    if (!read.ok) throw new Error(read.error);
    unsent.onChange(unsent.files.map((one) => (one === file ? read.value : one)));
  };
  return (
    <Choice
      label="Read as"
      options={options}
      value={value}
      onChange={(wanted) => attempt(readAs(wanted))}
    />
  );
}
