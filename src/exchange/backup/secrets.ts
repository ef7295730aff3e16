import * as z from "zod/mini";
import {
  decodeBase64,
  fail,
  isObject,
  ok,
  parseJson,
  type Result,
  toBase64,
  utf8,
} from "../../lib";
import type { Vault } from "../../store";
import { openWithPassphrase, sealWithPassphrase } from "../passphrase";

const CONTEXT = "whittle-backup-secrets";

/** Sync's credentials, sign-ins and the copy of config.json belong to this device alone. */
const travels = ({ id }: { id: string }): boolean =>
  !/^(sync|config|links|signin|signin-pending):/.test(id);

const secretsSchema = z.array(
  z.object({ id: z.string(), origin: z.optional(z.string()), value: z.string() }),
);

/** The vault's keys and secrets, each with the origin that it is bound to. */
export async function readSecrets(vault: Vault): Promise<z.infer<typeof secretsSchema>> {
  const secrets = [];
  for (const { id, origin } of (await vault.list()).filter(travels)) {
    const value = await vault.get(id, origin);
    if (value !== undefined) secrets.push({ id, origin, value });
  }
  return secrets;
}

/** The text of a backup's `secrets.json`. */
export async function sealSecrets(vault: Vault, passphrase: string): Promise<string> {
  const plain = utf8(JSON.stringify(await readSecrets(vault)));
  return JSON.stringify({ sealed: toBase64(await sealWithPassphrase(plain, passphrase, CONTEXT)) });
}

/** Adds the secrets that the vault lacks. One that it has is never replaced. */
export async function restoreSecrets(
  vault: Vault,
  text: string,
  passphrase: string,
): Promise<Result<{ added: number; kept: number }>> {
  const file = parseJson(text);
  const damaged = fail("The keys in this backup are damaged. Enter them again in Settings.");
  const sealed = isObject(file) && typeof file.sealed === "string" && decodeBase64(file.sealed);
  if (!sealed) return damaged;
  const plain = await openWithPassphrase(sealed, passphrase, CONTEXT);
  if (!plain) return fail("That is not the passphrase of this backup. Check it and try again.");
  const secrets = secretsSchema.safeParse(parseJson(new TextDecoder().decode(plain)));
  if (!secrets.success) return damaged;

  const present = new Set((await vault.list()).map(({ id }) => id));
  const offered = secrets.data.filter(travels);
  const missing = offered.filter(({ id }) => !present.has(id));
  for (const { id, value, origin } of missing) await vault.set(id, value, origin);
  return ok({ added: missing.length, kept: offered.length - missing.length });
}
