import { type Bytes, messageOf, utf8 } from "../../../lib";
import type { WhittleApi } from "../../sandbox/inside/api";
import type { FileInfo } from "../../sandbox/protocol";

type Take = (file: FileInfo) => Promise<void>;

/**
 * Makes the function that hands `take` each attachment that it has not had yet, so a console keeps
 * its changes to the earlier ones. A file that fails is reported, and does not stop the call.
 */
export function followAttachments({ files }: WhittleApi, take: Take): () => Promise<void> {
  const taken = new Map<string, string>();
  return async () => {
    for (const file of await files.list()) {
      if (taken.get(file.name) === file.id) continue;
      try {
        await take(file);
        taken.set(file.name, file.id);
      } catch (error) {
        console.warn(`[${file.name} was not loaded: ${messageOf(error)}]`);
      }
    }
  };
}

/** An attachment's bytes for a console's file system. Text is as the model saw it, which programs expect. */
export async function workingCopy(
  { files }: WhittleApi,
  { name, type, size }: FileInfo,
): Promise<Bytes> {
  const isText = /^text\/|json$|xml$/.test(type);
  // An imported attachment may have come without its text.
  const text = isText ? await files.read(name).catch(() => undefined) : undefined;
  if (text === undefined) return files.read(name, "bytes");
  const plain = utf8(text);
  if (plain.length !== size) console.log(`[This copy of ${name} is in UTF-8, with LF line ends.]`);
  return plain;
}
