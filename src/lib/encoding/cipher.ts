import { type Bytes, utf8 } from "./bytes";

/** OWASP's figure for PBKDF2-HMAC-SHA-256. Formats store the count they used, so it can rise. */
export const KDF_ITERATIONS = 600_000;
const NONCE_BYTES = 12;

export function randomBytes(count: number): Bytes {
  return crypto.getRandomValues(new Uint8Array(count));
}

/** A non-extractable AES-256-GCM key. The passphrase is normalised, as keyboards compose accents differently. */
export async function keyFromPassphrase(
  passphrase: string,
  salt: Bytes,
  iterations: number = KDF_ITERATIONS,
): Promise<CryptoKey> {
  const secret = utf8(passphrase.normalize("NFKC"));
  const material = await crypto.subtle.importKey("raw", secret, "PBKDF2", false, ["deriveKey"]);
  return crypto.subtle.deriveKey(
    { name: "PBKDF2", hash: "SHA-256", salt, iterations },
    material,
    { name: "AES-GCM", length: 256 },
    false,
    ["encrypt", "decrypt"],
  );
}

/** A fresh nonce followed by the ciphertext. `context` is authenticated, so the result cannot be moved elsewhere. */
export async function seal(key: CryptoKey, plain: Bytes, context: string): Promise<Bytes> {
  const iv = randomBytes(NONCE_BYTES);
  const algorithm = { name: "AES-GCM", iv, additionalData: utf8(context) };
  const encrypted = new Uint8Array(await crypto.subtle.encrypt(algorithm, key, plain));
  const sealed = new Uint8Array(NONCE_BYTES + encrypted.length);
  sealed.set(iv);
  sealed.set(encrypted, NONCE_BYTES);
  return sealed;
}

/** Undefined when the key or context is wrong, or the bytes were altered. */
export async function unseal(
  key: CryptoKey,
  sealed: Bytes,
  context: string,
): Promise<Bytes | undefined> {
  const iv = sealed.subarray(0, NONCE_BYTES);
  const algorithm = { name: "AES-GCM", iv, additionalData: utf8(context) };
  try {
    return new Uint8Array(
      await crypto.subtle.decrypt(algorithm, key, sealed.subarray(NONCE_BYTES)),
    );
  } catch {
    return undefined;
  }
}
