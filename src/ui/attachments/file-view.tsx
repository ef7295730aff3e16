import { Download, FileText, ImageOff } from "lucide-react";
import { createContext, type ReactNode, useContext, useEffect, useState } from "react";
import { ATTACHMENT_MODEL_CHARS } from "../../chat";
import { type FilePart, isImage, say } from "../../domain";
import { formatBytes } from "../../lib";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { download } from "../kit/download";
import { Notice, Spinner } from "../kit/layout/notice";
import { useLoaded, useServices } from "../kit/services";
import styles from "./file-view.module.css";

const PREVIEW_BYTES = 200_000;

/** Where files come from when they are not in the store. */
export const FileSourceContext = createContext<
  ((id: string) => Promise<Blob | undefined>) | undefined
>(undefined);

/** The file's bytes: undefined while they load, and null if they cannot be had. */
function useBlob(id: string | undefined): Blob | null | undefined {
  const { store } = useServices();
  const source = useContext(FileSourceContext);
  return useLoaded(async () => {
    const loading = id === undefined ? undefined : source ? source(id) : store.files.get(id);
    return (await loading?.catch(() => undefined)) ?? null;
  }, [store, source, id]);
}

function Picture({ file }: { file: FilePart }): ReactNode {
  const blob = useBlob(file.fileId);
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!blob) return;
    // Opened in a tab of its own, a blob typed as SVG or HTML would run as a page of this origin.
    const made = URL.createObjectURL(blob.slice(0, blob.size, "image/png"));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [blob]);
  if (blob === null)
    return <ImageOff role="img" aria-label={`${file.name} is not on this device`} />;
  return <img src={url} alt={file.name} width={file.width} height={file.height} />;
}

/** An attachment or a generated image, which opens in a viewer. */
export function FileView({ file, large }: { file: FilePart; large?: boolean }): ReactNode {
  const [open, setOpen] = useState(false);
  const cut = (file.textChars ?? 0) > ATTACHMENT_MODEL_CHARS;
  return (
    <>
      {isImage(file) ? (
        <button
          type="button"
          className={classes(styles.picture, large && styles.large)}
          onClick={() => setOpen(true)}
        >
          <Picture file={file} />
        </button>
      ) : (
        <button type="button" className={styles.chip} onClick={() => setOpen(true)}>
          <FileText aria-hidden />
          <span>
            <span className="truncate">{file.name}</span>
            <small>
              {formatBytes(file.size)}
              {cut && " · the model gets only its start"}
            </small>
          </span>
        </button>
      )}
      {open && <Viewer file={file} cut={cut} onClose={() => setOpen(false)} />}
    </>
  );
}

function Viewer({
  file,
  cut,
  onClose,
}: {
  file: FilePart;
  cut: boolean;
  onClose: () => void;
}): ReactNode {
  const blob = useBlob(file.fileId);
  const textBlob = useBlob(file.textId);
  const text = useLoaded(async () => textBlob?.slice(0, PREVIEW_BYTES).text(), [textBlob]);
  const save = blob && (
    <Button
      icon={Download}
      onClick={() => download(file.name, new Blob([blob], { type: "application/octet-stream" }))}
    >
      Download
    </Button>
  );
  return (
    <Dialog title={file.name} wide onClose={onClose} actions={save}>
      {blob === undefined && <Spinner />}
      {blob === null && <Notice tone="warning">This file is not on this device.</Notice>}
      {file.note && <Notice tone="warning">{say(file.note)}</Notice>}
      {cut && (
        <Notice>
          The model gets the first {ATTACHMENT_MODEL_CHARS.toLocaleString()} characters. Tools such
          as SQL and Python can read all of it.
        </Notice>
      )}
      {isImage(file) && (
        <div className={styles.full}>
          <Picture file={file} />
        </div>
      )}
      {text && (
        <pre dir="auto" tabIndex={0} className={styles.text}>
          {text}
          {(textBlob?.size ?? 0) > PREVIEW_BYTES && "\n…"}
        </pre>
      )}
      {blob && !isImage(file) && !file.textId && (
        <p className="muted">This file has no text to show.</p>
      )}
    </Dialog>
  );
}
