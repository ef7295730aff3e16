import {
  type Chat,
  type Entry,
  latestBelow,
  type Message,
  phrase,
  type RawEntry,
  textOf,
  titleFrom,
} from "../../domain";
import { derivedId, shortHash } from "../derived-id";
import type { Job } from "./job";
import { toParts } from "./parts";
import { noteSkipped } from "./report";
import type { SourceChat, SourceMessage } from "./source-chat";
import { toTurns } from "./turns";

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
  const { turns, current } = toTurns(source.messages, source.current);
  const [first] = turns;
  if (!first)
    return noteSkipped(job.report, "chat", source.title || "Untitled chat", "It has no messages");

  const origin = source.id ?? [first.key, source.createdAtMs, first.atMs, first.parts[0]];
  const id =
    source.keepIds && isKeepableId(source.id) ? source.id : await derivedId(format, origin);
  const createdAt = source.createdAtMs ?? first.atMs ?? source.updatedAtMs ?? Date.now();
  const byKey = await toMessages(job, turns, { id, createdAt }, source.keepIds);
  const messages = [...byKey.values()];

  const newest = messages.reduce((a, b) => (b.createdAt >= a.createdAt ? b : a));
  const leaf = byKey.get(current ?? "") ?? latestBelow(newest, messages);
  const activeAt = Math.max(newest.createdAt, source.updatedAtMs ?? 0);
  const chat: Chat = {
    id,
    createdAt,
    updatedAt: activeAt,
    activeAt,
    title: source.title.trim() || titleFrom(textOf(messages[0]?.parts ?? [])),
    leafId: leaf.id,
    systemPrompt: source.systemPrompt?.trim() ?? "",
    tools: source.tools ?? [],
    source: format,
    ...(source.pinned && { pinnedAt: activeAt }),
    ...(source.archived && { archivedAt: activeAt }),
  };

  const entries: RawEntry[] = messages.map((record) => ({ table: "messages", record }));
  const group: Entry[] = [];
  for (const entry of [...entries, { table: "chats", record: chat }]) {
    const admitted = await job.batches.admit(entry);
    if (!admitted)
      return noteSkipped(job.report, "chat", chat.title, "One of its records is not valid");
    group.push(admitted);
  }
  await job.batches.add(group, "missing", chars);
}

async function toMessages(
  job: Job,
  turns: readonly SourceMessage[],
  chat: Pick<Chat, "id" | "createdAt">,
  keepIds = false,
): Promise<Map<string, Message>> {
  const byKey = new Map<string, Message>();
  const lastChild = new Map<string | undefined, { statedAt: number; createdAt: number }>();
  for (const { key, parent: parentKey, role, model, usage, error, ...turn } of turns) {
    const parent = parentKey === undefined ? undefined : byKey.get(parentKey);
    const statedAt = turn.atMs ?? parent?.createdAt ?? chat.createdAt;
    // Siblings are ordered by time, which some apps keep only to the second.
    const sibling = lastChild.get(parentKey);
    const createdAt = sibling?.statedAt === statedAt ? sibling.createdAt + 1 : statedAt;
    lastChild.set(parentKey, { statedAt, createdAt });

    const hash = shortHash(key);
    byKey.set(key, {
      id: keepIds && isKeepableId(key) ? key : `${chat.id}-${hash}`,
      createdAt,
      updatedAt: createdAt,
      chatId: chat.id,
      parentId: parent?.id ?? null,
      depth: parent ? parent.depth + 1 : 0,
      role,
      parts: await toParts(job, turn.parts, `call_${hash}`),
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
    });
  }
  return byKey;
}
