import { type Chat, type FilePart, type Message, type ModelRef, workspaceOf } from "../../domain";
import type { Dependencies } from "../loop/dependencies";
import { ATTACHMENT_MODEL_CHARS } from "./context";
import { readBasis, requestFiles } from "./request";

export interface SentFile {
  text: string;
  /** What goes with the text: so many images, or the file itself. */
  images: number;
  hasFile: boolean;
  /** It is only the start of the file's text. */
  isCut: boolean;
}

/** The message that is being written. */
export interface NextMessage {
  /** The message that it will follow. */
  parentId: string | null;
  files: readonly FilePart[];
  model: ModelRef | undefined;
}

/** A file as the request that follows `next` would hold it. Undefined if it would not. */
export async function fileAsSent(
  deps: Dependencies,
  chat: Chat,
  next: NextMessage,
  wanted: FilePart,
): Promise<SentFile | undefined> {
  const { store } = deps;
  const basis = await readBasis(deps, chat, next.parentId, next.model ?? "");
  const branch = next.parentId === null ? [] : await store.read.branch(next.parentId);
  const unsent = { role: "user", parts: [...next.files] } as Message;
  const found = requestFiles((id) => store.files.get(id), {
    ...basis,
    context: [...basis.context, unsent],
    workspace: workspaceOf(basis.project?.files ?? [], [...branch, unsent]),
  }).findLast(
    ({ part, path }) =>
      part.fileId === wanted.fileId &&
      part.reading === wanted.reading &&
      [part.name, path].includes(wanted.name),
  );
  if (!found) return undefined;
  const parts = [await found.load()].flat();
  return {
    text: parts.flatMap((part) => (part.type === "text" ? part.text : [])).join("\n"),
    images: parts.filter(({ type }) => type === "image").length,
    hasFile: parts.some(({ type }) => type === "file"),
    isCut: found.isPreview || (found.part.textChars ?? 0) > ATTACHMENT_MODEL_CHARS,
  };
}
