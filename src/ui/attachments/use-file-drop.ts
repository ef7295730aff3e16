import { useEffect, useEffectEvent, useState } from "react";
import type { Attachable } from "../../files/read-attachment";

/** The files and folders of a drop. Only its entries tell a folder from a file that cannot be read. */
export function droppedIn(transfer: DataTransfer | null): Attachable[] {
  return [...(transfer?.items ?? [])].flatMap((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? (entry as FileSystemDirectoryEntry) : (item.getAsFile() ?? []);
  });
}

/** The files of a paste. A spreadsheet or word processor puts a picture of the selection beside its text, which is none. */
export function pastedFiles(clipboard: DataTransfer): File[] {
  return clipboard.getData("text/plain") && clipboard.types.includes("text/html")
    ? []
    : [...clipboard.files];
}

/** Takes files that are dropped anywhere on the page, and says whether some are being held over it. */
export function useFileDrop(onFiles: (files: Attachable[]) => void): boolean {
  const [over, setOver] = useState(false);
  const take = useEffectEvent(onFiles);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", react: (event: DragEvent) => void): void =>
      addEventListener(
        type,
        (event) => {
          if (
            !event.dataTransfer?.types.includes("Files") ||
            document.querySelector("dialog:modal")
          )
            return;
          react(event);
          event.preventDefault();
        },
        listening,
      );
    on("dragover", () => setOver(true));
    on("dragleave", ({ relatedTarget }) => setOver(relatedTarget !== null));
    on("drop", ({ dataTransfer, defaultPrevented }) => {
      setOver(false);
      // The editor of a message has taken what was dropped on it.
      if (!defaultPrevented) take(droppedIn(dataTransfer));
    });
    return () => listening.abort();
  }, []);
  return over;
}
