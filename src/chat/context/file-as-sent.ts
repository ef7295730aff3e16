import {
  type Chat,
  type FilePart,
  filesOf,
  type Message,
  type ModelRef,
  workspaceOf,
} from "../../domain";
import type { Dependencies } from "../loop/dependencies";
import { readerIn } from "./chat-tools";
import { ATTACHMENT_MODEL_CHARS } from "./context";
import { readBasis } from "./request";
import { fileForModel, isPreviewed } from "./request-files";

export interface SentFile {
  /** Unset if the model gets the file itself, as it does an image. */
  text?: string;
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
  const { project, context, tools, info } = await readBasis(
    deps,
    chat,
    next.parentId,
    next.model ?? "",
  );
  const shared = project?.files ?? [];
  const branch = next.parentId === null ? [] : await store.read.branch(next.parentId);
  const unsent = { role: "user", parts: [...next.files] } as Message;
  const workspace = workspaceOf(shared, [...branch, unsent]);

  const reading = { reader: readerIn(tools), model: info, usedChars: 0 };
  for (const part of [...shared, ...filesOf([...context, unsent].flatMap(({ parts }) => parts))]) {
    const file = { ...part, name: workspace.pathOf(part) ?? part.name };
    const isCut = isPreviewed(file, reading);
    if (
      part.fileId === wanted.fileId &&
      part.textId === wanted.textId &&
      [part.name, file.name].includes(wanted.name)
    ) {
      const sent = await fileForModel((id) => store.files.get(id), file, reading);
      return {
        text: sent.type === "text" ? sent.text : undefined,
        isCut: isCut || (file.textChars ?? 0) > ATTACHMENT_MODEL_CHARS,
      };
    }
    if (!isCut) reading.usedChars += file.textChars ?? 0;
  }
  return undefined;
}
