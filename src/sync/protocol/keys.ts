import * as z from "zod/mini";
import {
  type Bytes,
  fromBase64,
  KDF_ITERATIONS,
  keyFromPassphrase,
  randomBytes,
  seal,
  toBase64,
  toHex,
  unseal,
  utf8,
} from "../../lib";

const SALT_BYTES = 16;
/** A count from outside could otherwise keep a device busy for hours. */
const MOST_ITERATIONS = 20 * KDF_ITERATIONS;

/** Bytes under a passphrase, with all but the passphrase that it takes to open them. */
export const lockedSchema = z.object({
  kdf: z.literal("PBKDF2-SHA-256"),
  iterations: z.int().check(z.gte(1), z.lte(MOST_ITERATIONS)),
  salt: z.base64(),
  sealed: z.base64(),
});
export type Locked = z.infer<typeof lockedSchema>;

export async function lock(plain: Bytes, passphrase: string, context: string): Promise<Locked> {
  const salt = randomBytes(SALT_BYTES);
  const key = await keyFromPassphrase(passphrase, salt, KDF_ITERATIONS);
  const sealed = toBase64(await seal(key, plain, context));
  return { kdf: "PBKDF2-SHA-256", iterations: KDF_ITERATIONS, salt: toBase64(salt), sealed };
}

/** Undefined for a wrong passphrase. */
export async function unlock(
  locked: Locked,
  passphrase: string,
  context: string,
): Promise<Bytes | undefined> {
  const key = await keyFromPassphrase(passphrase, fromBase64(locked.salt), locked.iterations);
  return unseal(key, fromBase64(locked.sealed), context);
}

/** What the library's random master key is used as. */
export interface Keys {
  content: CryptoKey;
  /** A name for `text` that tells nothing of it to anyone without the master key. */
  blind(text: string): Promise<string>;
}

export async function deriveKeys(master: Bytes): Promise<Keys> {
  const material = await crypto.subtle.importKey("raw", master, "HKDF", false, ["deriveKey"]);
  const derive = (
    info: string,
    type: AesKeyGenParams | HmacKeyGenParams,
    uses: KeyUsage[],
  ): Promise<CryptoKey> => {
    const hkdf = { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(), info: utf8(info) };
    return crypto.subtle.deriveKey(hkdf, material, type, false, uses);
  };
  const content = await derive("whittle-sync content", { name: "AES-GCM", length: 256 }, [
    "encrypt",
    "decrypt",
  ]);
  const names = await derive("whittle-sync names", { name: "HMAC", hash: "SHA-256", length: 256 }, [
    "sign",
  ]);
  return {
    content,
    blind: async (text) =>
      toHex(new Uint8Array(await crypto.subtle.sign("HMAC", names, utf8(text)))),
  };
}
