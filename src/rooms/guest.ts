import * as z from "zod/mini";
import { LIMITS, type Message, newMessage, partSchema, titleFrom } from "../domain";
import { fail, formatBytes, ok, parseJson, type Result, utf8 } from "../lib";
import type { Writer } from "../store";
import type { AnswerDraft } from "./contract";
import { createDraftReader } from "./protocol/drafts";
import {
  cleanName,
  ENTRY_CHARS,
  isEntryOf,
  type MessageEvent,
  postIdOf,
  postIn,
} from "./protocol/events";
import type { DraftStep } from "./protocol/frames";
import { MOST_WAITING_POSTS, type RoomLog } from "./protocol/log";
import type { RoomParts } from "./room";

const MINUTE_MS = 60_000;

const draftSchema = z.object({
  id: z.string(),
  status: z.enum(["queued", "streaming", "waiting"]),
  parts: z.array(partSchema),
});

type Content = Pick<Message, "role" | "parts"> & Partial<Message>;

/** The id in a guest's copy of the host's message. The host cannot choose it, and so can name no other record. */
export function copyIdOf(chatId: string, log: RoomLog, id: string | null): string | undefined {
  const known = id === null ? undefined : log.messages.get(id);
  return known && `${chatId}-${known.index}`;
}

/** A guest's duties. The caller runs them one at a time. */
export interface Guest {
  /** Brings the copy of the chat up to the host's log. */
  update(): Promise<void>;
  post(text: string, asks: boolean): Promise<Result<undefined>>;
  readDraft(step: DraftStep): AnswerDraft | undefined;
  /** Adds to the copy what the user wrote and the host never took. */
  keepWaitingPosts(tx: Writer): Promise<void>;
}

export function createGuest({ deps, chatId, journal, log, session }: RoomParts): Guest {
  const { roomId, identity } = journal.seat();
  const readStep = createDraftReader();
  const idOf = (id: string | null): string | undefined => copyIdOf(chatId, log, id);

  /** Undefined for a message that is hidden, or that is not what it claims to be. */
  async function contentOf({ id, post, bundle }: MessageEvent): Promise<Content | undefined> {
    if (post) {
      if (log.messageOf(post) !== id) return undefined;
      const [member, said] = [log.member(post.author), postIn(post)];
      const publicKey = post.author === identity.id ? identity.publicKey : member?.publicKey;
      if (!publicKey || !said || !(await isEntryOf(publicKey, roomId, post))) return undefined;
      const author = post.author === identity.id ? undefined : cleanName(member?.name ?? "");
      const createdAt = Math.min(said.at, deps.now());
      return {
        role: "user",
        parts: [{ type: "text", text: said.text }],
        author,
        createdAt,
        postId: postIdOf(post),
      };
    }
    const message = bundle === undefined ? undefined : await deps.unpack(bundle);
    if (message?.role !== "user") return message && { ...message, author: undefined };
    // Only a signature puts a member's name to a message. One from an earlier room is the host's report.
    const host = cleanName(log.member(roomId)?.name ?? "");
    return {
      ...message,
      author: message.author ? `${cleanName(message.author)}, quoted by ${host}` : host,
    };
  }

  async function place(
    tx: Writer,
    event: MessageEvent,
    content: Content | undefined,
  ): Promise<void> {
    const id = idOf(event.id) ?? "";
    const stored = await tx.get("messages", id);
    if (event.unfinished && stored && stored.trashedAt === undefined) return;
    const parent = await tx.get("messages", idOf(event.parentId) ?? "");
    const { parentId, depth } = stored ?? {
      parentId: parent?.id ?? null,
      depth: parent ? parent.depth + 1 : 0,
    };
    const empty: Content = { role: "assistant", parts: [], status: "stopped" };
    const trashedAt = content || event.unfinished ? undefined : deps.now();
    const fields = { ...(content ?? empty), id, chatId, parentId, depth, trashedAt };
    await tx.put("messages", newMessage(chatId, undefined, fields));
  }

  async function update(): Promise<void> {
    const events = [...log.eventsAfter(journal.seat().copied)];
    const copied = events.at(-1)?.count;
    if (copied === undefined) return;
    const { chat, roster } = log;
    const contents: [MessageEvent, Content | undefined][] = [];
    for (const { event } of events)
      if (event?.type === "message") contents.push([event, await contentOf(event)]);
    await journal.save({ copied, ...(roster?.ended && { parting: "ended" }) }, async (tx) => {
      for (const [event, content] of contents) await place(tx, event, content);
      await tx.update("chats", chatId, {
        leafId: idOf(chat.leafId) ?? null,
        ...(chat.title && { title: titleFrom(chat.title) }),
        ...(contents.length > 0 && { activeAt: deps.now() }),
      });
    });
  }

  async function post(text: string, asks: boolean): Promise<Result<undefined>> {
    const said = { text, at: Math.floor(deps.now()), asks };
    const own = log.entriesOf(identity.id);
    const oldest = own.at(-LIMITS.roomPostsPerMinute);
    if (journal.seat().parting || !log.isMember(identity.id))
      return fail("You are not in this live chat.");
    if (log.roster?.mode === "watch") return fail("The host lets guests only watch.");
    if (utf8(text).length > LIMITS.roomPostBytes || JSON.stringify(said).length > ENTRY_CHARS)
      return fail(
        `A guest's message can be at most ${formatBytes(LIMITS.roomPostBytes)}. Shorten it.`,
      );
    if (oldest && Math.abs(said.at - (postIn(oldest)?.at ?? 0)) < MINUTE_MS)
      return fail(
        `A guest can send ${LIMITS.roomPostsPerMinute} messages a minute. Wait a moment, and send it again.`,
      );
    if (own.length >= log.ceiling(identity.id))
      return fail(
        `${MOST_WAITING_POSTS} of your messages are waiting for the host, which is the limit.`,
      );
    session.setTyping(false);
    await session.write([said]);
    return ok(undefined);
  }

  return {
    update,
    post,
    readDraft(step) {
      const draft = draftSchema.safeParse(parseJson(readStep(step) ?? "")).data;
      const messageId = draft && idOf(draft.id);
      if (!draft || !messageId) return undefined;
      return {
        messageId,
        status: draft.status,
        parts: deps.outline(draft.parts, { reasoning: true }),
      };
    },
    async keepWaitingPosts(tx) {
      let leaf = await tx.get("messages", idOf(log.chat.leafId) ?? "");
      for (const entry of log.entriesOf(identity.id).slice(log.placed(identity.id))) {
        const parts = [{ type: "text" as const, text: postIn(entry)?.text ?? "" }];
        leaf = await tx.put("messages", newMessage(chatId, leaf, { role: "user", parts }));
        await tx.update("chats", chatId, { leafId: leaf.id });
      }
    },
  };
}
