import { ImageOff } from "lucide-react";
import { createContext, type ReactNode, useContext, useEffect, useMemo, useState } from "react";
import type { FilePart } from "../../domain";
import { download } from "../kit/download";
import { useLoaded, useServices } from "../kit/services";

/** Resolves to undefined for a file that cannot be had. */
export type GetFile = (id: string) => Promise<Blob | undefined>;

/** Where files come from when they are not in the store. */
export const FileSourceContext = createContext<GetFile | undefined>(undefined);

export function useGetFile(): GetFile {
  const { store } = useServices();
  const source = useContext(FileSourceContext);
  return useMemo(
    () => (id) => (source ? source(id) : store.files.get(id)).catch(() => undefined),
    [store, source],
  );
}

/** The file's bytes: undefined while they load, and null if they cannot be had. */
export function useBlob(id: string): Blob | null | undefined {
  const getFile = useGetFile();
  return useLoaded(async () => (await getFile(id)) ?? null, [getFile, id]);
}

/** An address for the bytes. Opened in a tab of its own, a `type` such as SVG or HTML would run as a page of this origin. */
export function useBlobUrl(
  blob: Blob | null | undefined,
  type: "image/png" | "audio/mpeg",
): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!blob) return;
    const made = URL.createObjectURL(blob.slice(0, blob.size, type));
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [blob, type]);
  return url;
}

export function Picture({ file }: { file: FilePart }): ReactNode {
  const blob = useBlob(file.fileId);
  const url = useBlobUrl(blob, "image/png");
  if (blob === null)
    return <ImageOff role="img" aria-label={`${file.name} is not on this device`} />;
  return <img src={url} alt={file.name} width={file.width} height={file.height} />;
}

/** Saves the file under its name, without its folders. */
export async function saveFile(getFile: GetFile, { fileId, name }: FilePart): Promise<void> {
  const blob = await getFile(fileId);
  if (!blob) throw new Error(`${name} is not on this device.`);
  download(name.split("/").at(-1) ?? name, new Blob([blob], { type: "application/octet-stream" }));
}
