import * as z from "zod/mini";
import { LIMITS } from "../../domain";
import { parseJson, utf8 } from "../../lib";
import { countSchema, entrySchema, type LogEntry, shortSchema } from "./frames";
import { contextOf, type Identity, isSignedBy, sign } from "./identity";

/** Even at three bytes a character, an entry fits a frame. */
export const ENTRY_CHARS = 70_000;
const NAME_CHARS = 40;

const memberSchema = z.object({
  id: shortSchema,
  name: shortSchema,
  publicKey: shortSchema,
  exchangeKey: shortSchema,
  /** Set for one who left or was removed: how many of their posts count. */
  goneAfter: z.optional(countSchema),
});
export type Member = z.infer<typeof memberSchema>;

const rosterSchema = z.object({
  type: z.literal("roster"),
  mode: z.enum(["watch", "write", "ask"]),
  /** The host comes first. */
  members: z.array(memberSchema),
  ended: z.boolean(),
});
export type Roster = z.infer<typeof rosterSchema>;
export type Mode = Roster["mode"];

/** A message of the host's chat as it now is. With neither `bundle` nor `post` it is hidden or unfinished. */
const messageEventSchema = z.object({
  type: z.literal("message"),
  id: z.string(),
  parentId: z.nullable(z.string()),
  /** It differs for each state of the message that was sent. */
  stamp: z.string(),
  unfinished: z.boolean(),
  /** The message in the format of a share. */
  bundle: z.optional(z.unknown()),
  /** A guest's words stay under the guest's signature, so that the host cannot make them up. */
  post: z.optional(entrySchema),
});
export type MessageEvent = z.infer<typeof messageEventSchema>;

/** What the host's log is made of. */
export const hostEventSchema = z.discriminatedUnion("type", [
  rosterSchema,
  messageEventSchema,
  z.object({ type: z.literal("chat"), title: z.string(), leafId: z.nullable(z.string()) }),
]);
export type HostEvent = z.infer<typeof hostEventSchema>;

/** What a guest's log is made of, one to an entry. */
const postSchema = z.object({ text: z.string(), at: countSchema, asks: z.boolean() });
export type Post = z.infer<typeof postSchema>;

/** Undefined for an entry that is no post, or is past the limit for one. */
export function postIn({ text, more }: LogEntry): Post | undefined {
  const post =
    more || text.length > ENTRY_CHARS ? undefined : postSchema.safeParse(parseJson(text)).data;
  return post && utf8(post.text).length <= LIMITS.roomPostBytes ? post : undefined;
}

export function postIdOf({ author, seq }: Pick<LogEntry, "author" | "seq">): string {
  return `${author}/${seq}`;
}

export function splitPostId(postId: string): Pick<LogEntry, "author" | "seq"> {
  const [author = "", seq] = postId.split("/");
  return { author, seq: Number(seq) };
}

const signedText = (
  roomId: string,
  { author, seq, more, text }: Omit<LogEntry, "signature">,
): string => contextOf(roomId, "entry") + JSON.stringify([author, seq, more, text]);

/** The items as signed entries, the first of which has the number `from`. */
export function toEntries(
  roomId: string,
  author: Identity,
  from: number,
  items: readonly (HostEvent | Post)[],
): Promise<LogEntry[]> {
  const pieces: Pick<LogEntry, "text" | "more">[] = [];
  for (const json of items.map((item) => JSON.stringify(item)))
    for (let at = 0; at < json.length; at += ENTRY_CHARS)
      pieces.push({ text: json.slice(at, at + ENTRY_CHARS), more: at + ENTRY_CHARS < json.length });
  return Promise.all(
    pieces.map(async (piece, index) => {
      const entry = { ...piece, author: author.id, seq: from + index };
      return { ...entry, signature: await sign(author, signedText(roomId, entry)) };
    }),
  );
}

export function isEntryOf(publicKey: string, roomId: string, entry: LogEntry): Promise<boolean> {
  return isSignedBy(publicKey, signedText(roomId, entry), entry.signature);
}

/** A name on one line, with nothing invisible in it. */
export function cleanName(typed: string): string {
  const visible = typed
    .replace(/\s+/g, " ")
    .replace(/[\p{Cc}\p{Cf}]/gu, "")
    .trim();
  return Array.from(visible).slice(0, NAME_CHARS).join("").trim();
}
