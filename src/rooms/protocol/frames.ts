import * as z from "zod/mini";
import { LIMITS } from "../../domain";
import { type Bytes, parseJson, seal, unseal, utf8 } from "../../lib";
import { contextOf, type Identity, isSignedBy, sign } from "./identity";

/** An id, a public key, a signature or a name. */
export const shortSchema = z.string().check(z.maxLength(200));
export const countSchema = z.int().check(z.gte(0));

/** A piece of one person's log. It is signed by itself, so anyone who holds it can pass it on. */
export const entrySchema = z.object({
  author: shortSchema,
  /** From 0, without gaps. */
  seq: countSchema,
  text: z.string(),
  /** The text goes on in the next entry. */
  more: z.boolean(),
  signature: shortSchema,
});
export type LogEntry = z.infer<typeof entrySchema>;

/** A number of entries for each author. */
const countsSchema = z.record(shortSchema, countSchema);
export type Counts = z.infer<typeof countsSchema>;

const hereSchema = z.object({
  type: z.literal("here"),
  /** The sessions that the sender has lately heard. To find one's own here proves the frame fresh. */
  sees: z.array(shortSchema),
  have: countsSchema,
  read: countsSchema,
  typing: z.boolean(),
  /** From someone who is not a member yet. */
  joins: z.optional(z.object({ name: shortSchema, exchangeKey: shortSchema })),
});
export type Here = z.infer<typeof hereSchema>;

const rekeySchema = z.object({
  type: z.literal("rekey"),
  text: z.string(),
  signature: shortSchema,
});
export type Rekey = z.infer<typeof rekeySchema>;

/** The answer that is being written, as the first `keep` characters of the step before, and `add`. */
const draftSchema = z.object({
  type: z.literal("draft"),
  step: countSchema,
  keep: countSchema,
  add: z.string(),
});
export type DraftStep = z.infer<typeof draftSchema>;

const bodySchema = z.discriminatedUnion("type", [
  hereSchema,
  z.object({ type: z.literal("entries"), entries: z.array(entrySchema) }),
  draftSchema,
  rekeySchema,
  z.object({ type: z.literal("full"), to: shortSchema }),
  z.object({ type: z.literal("leave") }),
]);
export type Body = z.infer<typeof bodySchema>;

const frameSchema = z.object({
  /** The sender's public key. */
  from: shortSchema,
  /** Random, and new with each connection. */
  session: shortSchema,
  /** It rises with each frame of the session. */
  n: countSchema,
  body: bodySchema,
});
export type Frame = z.infer<typeof frameSchema>;

/** What a body's content may take of a frame. */
export const BODY_BYTES = LIMITS.roomFrameBytes - 16 * 1024;

/** The signature, a space and the JSON, encrypted together: the relay does not learn who speaks. */
export async function sealFrame(
  roomId: string,
  key: CryptoKey,
  sender: Identity,
  frame: Omit<Frame, "from">,
): Promise<Bytes> {
  const context = contextOf(roomId, "frame");
  const json = JSON.stringify({ from: sender.publicKey, ...frame });
  return seal(key, utf8(`${await sign(sender, context + json)} ${json}`), context);
}

/** Undefined unless the frame is under this key, well formed, and signed by the sender that it names. */
export async function openFrame(
  roomId: string,
  key: CryptoKey,
  bytes: Bytes,
): Promise<Frame | undefined> {
  const context = contextOf(roomId, "frame");
  const plain = bytes.length <= LIMITS.roomFrameBytes && (await unseal(key, bytes, context));
  if (!plain) return undefined;
  const text = new TextDecoder().decode(plain);
  const gap = text.indexOf(" ");
  const json = text.slice(gap + 1);
  const frame = frameSchema.safeParse(parseJson(json)).data;
  return frame && (await isSignedBy(frame.from, context + json, text.slice(0, gap)))
    ? frame
    : undefined;
}
