import * as z from "zod/mini";
import { fromBase64, parseJson, toBase64Url } from "../../lib";
import type { Member } from "./events";
import { type Rekey, shortSchema } from "./frames";
import {
  contextOf,
  fingerprintOf,
  type Identity,
  isSignedBy,
  sealFor,
  sign,
  unsealFrom,
} from "./identity";

const statementSchema = z.object({
  publicKey: shortSchema,
  exchangeKey: shortSchema,
  /** The fingerprints of all earlier keys, so that an old statement cannot undo a newer one. */
  replaces: z.array(shortSchema),
  /** The new key, sealed for each member. */
  keys: z.record(shortSchema, shortSchema),
});

/** The host's word that `key` replaces `oldKeys`. Any member can repeat it to one who was away. */
export async function writeRekey(
  host: Identity,
  key: string,
  oldKeys: readonly string[],
  members: readonly Member[],
): Promise<Rekey> {
  const context = contextOf(host.id, "rekey");
  const keys: Record<string, string | undefined> = {};
  for (const { id, exchangeKey } of members)
    keys[id] = await sealFor(host, exchangeKey, fromBase64(key), context);
  const { publicKey, exchangeKey } = host;
  const replaces = await Promise.all(oldKeys.map(fingerprintOf));
  const text = JSON.stringify({ publicKey, exchangeKey, replaces, keys });
  return { type: "rekey", text, signature: await sign(host, context + text) };
}

/** What the statement means for one who holds `heldKey`: nothing, a new key, or none any more. */
export async function readRekey(
  roomId: string,
  own: Identity,
  heldKey: string,
  { text, signature }: Rekey,
): Promise<{ key: string | undefined } | undefined> {
  const context = contextOf(roomId, "rekey");
  const statement = statementSchema.safeParse(parseJson(text)).data;
  if (
    !statement?.replaces.includes(await fingerprintOf(heldKey)) ||
    (await fingerprintOf(statement.publicKey)) !== roomId ||
    !(await isSignedBy(statement.publicKey, context + text, signature))
  )
    return undefined;
  const key = await unsealFrom(own, statement.exchangeKey, statement.keys[own.id] ?? "", context);
  return { key: key && toBase64Url(key) };
}
