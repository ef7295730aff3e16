import {
  type Chat,
  type Entry,
  latestBelow,
  type Message,
  phrase,
  type RawEntry,
  textOf,
  titleFrom,
} from "../../../domain";
import { derivedId, shortHash } from "../../derived-id";
import type { Job } from "../job";
import { noteLeft, noteSkipped } from "../report";
import type { Leave, SourceChat } from "../source-chat";
import { storedProjectId } from "./add-project";
import { entriesOf, withDocuments } from "./documents";
import { fitToStored, type Fresh, READING, retire } from "./earlier-import";
import { toParts } from "./parts";
import { toTurns, type Turn } from "./turns";

/** Long enough not to be a route's own word, such as `new`. */
export function isKeepableId(id: string | undefined): id is string {
  return /^[\w-]{12,64}$/.test(id ?? "");
}

/** Turns another app's conversation into records and queues them, or reports why not. */
export async function addSourceChat(
  job: Job,
  format: string,
  source: SourceChat,
  chars: number,
): Promise<void> {
  const { turns: read, current } = toTurns(source.messages, source.current);
  const [first] = read;
  if (!first)
    return noteSkipped(job.report, "chat", source.title || "Untitled chat", "It has no messages");

  const origin = source.id ?? [first.key, source.createdAtMs, first.atMs, first.parts[0]];
  const id =
    source.keepIds && isKeepableId(source.id) ? source.id : await derivedId(format, origin);
  const earlier = await job.store.read.get("chats", id);
  const createdAt =
    earlier?.createdAt ?? source.createdAtMs ?? first.atMs ?? source.updatedAtMs ?? Date.now();
  const leave: Leave = (what) => noteLeft(job.report, what, nameOf(source));
  const { turns, documents } = await withDocuments(id, read, current, leave);
  const byKey = await toMessages(job, turns, { id, createdAt }, source.keepIds);
  const messages = Array.from(byKey.values(), ({ message }) => message);

  const fitted = fitToStored([...byKey.values()], earlier ? await job.store.read.messages(id) : []);

  const newest = messages.reduce((a, b) => (b.createdAt >= a.createdAt ? b : a));
  const leaf = byKey.get(current ?? "")?.message ?? latestBelow(newest, messages);
  const projectId = await storedProjectId(job, format, source.project);
  const activeAt = Math.max(newest.createdAt, source.updatedAtMs ?? 0);
  const chat: Chat = {
    id,
    createdAt,
    updatedAt: activeAt,
    activeAt,
    title: source.title.trim() || titleFrom(textOf(messages[0]?.parts ?? [])),
    leafId: fitted.ids.get(leaf.id) ?? leaf.id,
    systemPrompt: source.systemPrompt?.trim() ?? "",
    tools: source.tools ?? [],
    source: format,
    ...(projectId && { projectId }),
    ...(source.pinned && { pinnedAt: activeAt }),
    ...(source.archived && { archivedAt: activeAt }),
  };

  const entries: RawEntry[] = fitted.messages.map((record) => ({ table: "messages", record }));
  for (const document of documents) {
    if (await job.store.read.get("documents", document.id)) continue;
    const { key, atMs = createdAt } = document.last.turn;
    const messageId = fitted.ids.get(byKey.get(key)?.message.id ?? "");
    entries.push(
      ...entriesOf(document, { createdAt: atMs, chatId: id, messageId, projectId }, leave),
    );
  }
  const group: Entry[] = [];
  for (const entry of [...entries, { table: "chats", record: chat }]) {
    const admitted = await job.batches.admit(entry);
    if (!admitted)
      return noteSkipped(job.report, "chat", chat.title, "One of its records is not valid");
    group.push(admitted);
  }
  await job.batches.add(group, "missing", chars);
  if (fitted.replacedIds.length > 0)
    await job.batches.after(() => retire(job.store, chat, fitted.replacedIds));
}

/** What the report calls a conversation. */
export function nameOf({ title, messages }: SourceChat): string {
  const opening = messages.flatMap(({ parts }) => parts).find((part) => part.type === "text");
  return title.trim() || titleFrom(opening?.text ?? "") || "Untitled chat";
}

async function toMessages(
  job: Job,
  turns: readonly Turn[],
  chat: Pick<Chat, "id" | "createdAt">,
  keepIds = false,
): Promise<Map<string, Fresh>> {
  const byKey = new Map<string, Fresh>();
  const idOf = (key: string): string =>
    keepIds && isKeepableId(key) ? key : `${chat.id}-${shortHash(key)}`;
  const lastChild = new Map<string | undefined, { statedAt: number; createdAt: number }>();
  for (const { key, parent: parentKey, role, model, usage, error, ...turn } of turns) {
    const parent = parentKey === undefined ? undefined : byKey.get(parentKey)?.message;
    const statedAt = turn.atMs ?? parent?.createdAt ?? chat.createdAt;
    // Siblings are ordered by time, which some apps keep only to the second.
    const sibling = lastChild.get(parentKey);
    const createdAt = sibling?.statedAt === statedAt ? sibling.createdAt + 1 : statedAt;
    lastChild.set(parentKey, { statedAt, createdAt });

    const message: Message = {
      id: idOf(key),
      createdAt,
      updatedAt: createdAt + READING,
      chatId: chat.id,
      parentId: parent?.id ?? null,
      depth: parent ? parent.depth + 1 : 0,
      role,
      parts: await toParts(job, turn.parts, `call_${shortHash(key)}`),
      status: error === undefined ? "done" : "failed",
      ...(role === "assistant" && model && { model }),
      ...(usage && { usage }),
      ...(error !== undefined && {
        failure: {
          kind: "other",
          message: phrase("import.failed-answer"),
          detail: error,
        },
      }),
    };
    byKey.set(key, { message, formerIds: turn.earlierKeys?.map(idOf) ?? [] });
  }
  return byKey;
}
