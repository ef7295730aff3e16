import * as z from "zod/mini";
import { newId, ok } from "../../lib";
import { paramsSchema } from "../model";
import { idSchema, type Infer, isInFuture, timeSchema, trashableFields } from "./record";
import { noFiles, type Table } from "./table";

export const chatSchema = z.looseObject({
  ...trashableFields,
  title: z.string(),
  /** When a message was last added. Lists sort by it. */
  activeAt: timeSchema,
  /** The end of the current branch. */
  leafId: z.nullable(idSchema),
  systemPrompt: z.string(),
  /** `ToolRef`s. */
  tools: z.array(z.string()),
  /**
   * What the chat got from the standard set: tools beside its own, which give way in a small window,
   * and the note on the date and the files. Unset in an imported chat, and in one from version 1.
   */
  standard: z.optional(z.looseObject({ tools: z.array(z.string()), note: z.boolean() })),
  model: z.optional(z.string()),
  params: z.optional(paramsSchema),
  projectId: z.optional(idSchema),
  pinnedAt: z.optional(timeSchema),
  archivedAt: z.optional(timeSchema),
  /** No other chat's model can find it, and no embedding model is sent it. */
  isPrivate: z.optional(z.boolean()),
  /** When messages were last left out or taken back, which outdates earlier token counts. */
  contextChangedAt: z.optional(timeSchema),
  /** Where the chat was imported from, such as "chatgpt" or "share". */
  source: z.optional(z.string()),
  /** Set once others could write in it: `host` or `guest` while it is live, and then `ended`. */
  live: z.optional(z.string()),
  /** It lives in a store that is only in memory. */
  temporary: z.optional(z.boolean()),
});
export type Chat = Infer<typeof chatSchema>;

/** What the user can choose for a chat, also before its first message. */
export type ChatSetup = Pick<
  Chat,
  "systemPrompt" | "tools" | "standard" | "model" | "params" | "projectId" | "temporary"
>;

export const chats: Table<Chat> = {
  schema: chatSchema,
  indexes: ["activeAt", "projectId", "pinnedAt", "archivedAt"],
  goes: ["backup", "share", "sync"],
  noun: null,
  files: noFiles,
  merge: {
    title: "label",
    systemPrompt: "version",
    contextChangedAt: { join: Math.max },
    activeAt: "latest",
    leafId: "latest",
    tools: "latest",
    standard: "latest",
    model: "latest",
    params: "latest",
    projectId: "latest",
    pinnedAt: "latest",
    archivedAt: "latest",
    isPrivate: "latest",
    trashedAt: "latest",
    source: "latest",
    live: "latest",
    temporary: "latest",
  },
  fromOutside: (chat) => ok(isInFuture(chat.activeAt) ? { ...chat, activeAt: 0 } : chat),
  restore({ stored, incoming, later, policy }) {
    if (!stored) return incoming;
    const winner = policy === "missing" ? stored : later;
    // A chat opens where it was last written in, whichever copy was renamed or pinned later.
    const { leafId, activeAt } =
      [stored, incoming].find((chat) => chat.activeAt > winner.activeAt) ?? winner;
    return { ...winner, leafId, activeAt };
  },
  owns: [
    { table: "messages", by: "chatId", onPurge: "purge" },
    { table: "drafts", by: "id", onPurge: "purge" },
    { table: "rooms", by: "chatId", onPurge: "purge" },
    { table: "allowances", by: "id", onPurge: "purge" },
  ],
  trash: { describe: (chat) => ({ kind: "Chat", name: displayTitle(chat) }), emptied: null },
  search: ({ title }) => [{ title, passages: [], files: [] }],
};

export function newChat(fields: Partial<Chat> = {}): Chat {
  const now = fields.createdAt ?? Date.now();
  return {
    id: newId(now),
    createdAt: now,
    updatedAt: now,
    activeAt: now,
    title: "",
    leafId: null,
    systemPrompt: "",
    tools: [],
    ...fields,
  };
}

const TITLE_CHARS = 60;

/** A title from the first line of a message, cut at a word where there is one. */
export function titleFrom(text: string): string {
  const line = text.trimStart().slice(0, 1000).split("\n", 1)[0] ?? "";
  const characters = Array.from(line.replace(/\s+/g, " ").trim());
  if (characters.length <= TITLE_CHARS) return characters.join("");
  const cut = characters.slice(0, TITLE_CHARS).join("");
  return `${cut.replace(/ \S{0,20}$/, "")}…`;
}

export function displayTitle(chat: Pick<Chat, "title">): string {
  return chat.title || "Untitled chat";
}
