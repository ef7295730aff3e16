import {
  type Chat,
  type Entry,
  type Message,
  type Part,
  splitToolRef,
  toolRef,
  type ToolRef,
} from "../../domain";
import type { Share } from "./bundle";

/**
 * A share's records under new ids, with only the fields that a share has. It is used on the way out
 * and again on the way in, so that neither side's ids, devices, projects, parameters or rights
 * reach the other, and no reference leads to a tool that is not in the share.
 */
export function relabel(share: Share, nextId: () => string): Entry[] {
  const renamer = (): ((id: string) => string) => {
    const ids = new Map<string, string>();
    return (id) => ids.get(id) ?? (ids.set(id, nextId()).get(id) as string);
  };
  const [messageId, compareId] = [renamer(), renamer()];
  const moduleIds = new Map(share.modules.map(({ id }) => [id, nextId()]));
  const ownRef = (ref: ToolRef | undefined): ToolRef | undefined => {
    const { owner, name } = splitToolRef(ref ?? "");
    const id = moduleIds.get(owner);
    return id === undefined || name === undefined ? id : toolRef(id, name);
  };
  const ownRefs = (refs: readonly ToolRef[]): ToolRef[] => refs.flatMap((ref) => ownRef(ref) ?? []);
  const stamped = (id: string, { createdAt }: { createdAt: number }) =>
    ({ id, createdAt, updatedAt: createdAt }) as const;

  const entries: Entry[] = share.modules.map((module) => {
    const { source, computed, tools, about } = module;
    const fields = { source, computed, tools, about, autoRun: [], origin: "share" };
    return { table: "modules", record: { ...stamped(ownRef(module.id) ?? "", module), ...fields } };
  });
  if (share.prompt) {
    const { kind, name, text, tools } = share.prompt;
    const record = { ...stamped(nextId(), share.prompt), kind, name, text, tools: ownRefs(tools) };
    entries.push({ table: "prompts", record });
  }
  if (!share.chat) return entries;

  const { title, systemPrompt, activeAt, leafId, tools } = share.chat;
  const chat: Chat = {
    ...stamped(nextId(), share.chat),
    ...{ title, systemPrompt, activeAt, source: "share" },
    leafId: leafId === null ? null : messageId(leafId),
    tools: ownRefs(tools),
  };
  for (const message of share.messages) {
    const { depth, role, status, model, kind, finish, excluded, failure } = message;
    const { keepFromDepth, picked, author } = message;
    const record: Message = {
      ...stamped(messageId(message.id), message),
      ...{
        chatId: chat.id,
        depth,
        role,
        status,
        model,
        kind,
        finish,
        excluded,
        keepFromDepth,
        picked,
        author,
      },
      parentId: message.parentId === null ? null : messageId(message.parentId),
      compareId: message.compareId && compareId(message.compareId),
      // A provider's own words can quote a key or an account.
      failure: failure && { kind: "other", message: "This answer failed." },
      parts: message.parts.map((part) => portable(part, ownRef)),
    };
    entries.push({ table: "messages", record });
  }
  return [...entries, { table: "chats", record: chat }];
}

/** A source of short ids, in order. */
export function counter(prefix: string): () => string {
  let count = 0;
  return () => prefix + (count++).toString(36);
}

function portable(part: Part, ownRef: (ref: ToolRef | undefined) => ToolRef | undefined): Part {
  const plain = { ...part, providerData: undefined };
  if (plain.type !== "call") return plain;
  // A document's card names a record that is not in the share, and an app's view holds data that nobody has seen.
  const views = plain.result?.views?.filter(
    ({ kind }) => kind !== "document" && kind !== "mcp-app",
  );
  const result = plain.result && { ...plain.result, views };
  return { ...plain, tool: ownRef(plain.tool), result };
}
