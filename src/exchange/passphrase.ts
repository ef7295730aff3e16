import { type Bytes, KDF_ITERATIONS, keyFromPassphrase, randomBytes, seal, unseal } from "../lib";

const COUNT_BYTES = 4;
const HEADER_BYTES = COUNT_BYTES + 16;

/** The count comes from outside, and a huge one would keep the reader waiting for hours. */
const MOST_ITERATIONS = 10_000_000;

/** The iteration count (32 bits, big-endian), a 16-byte salt, then the nonce and ciphertext. */
export async function sealWithPassphrase(
  plain: Bytes,
  passphrase: string,
  context: string,
): Promise<Bytes> {
  const header = randomBytes(HEADER_BYTES);
  new DataView(header.buffer).setUint32(0, KDF_ITERATIONS);
  const key = await keyFromPassphrase(passphrase, header.slice(COUNT_BYTES));
  return new Uint8Array(await new Blob([header, await seal(key, plain, context)]).arrayBuffer());
}

/** Undefined when the passphrase is wrong or the bytes were altered. */
export async function openWithPassphrase(
  sealed: Bytes,
  passphrase: string,
  context: string,
): Promise<Bytes | undefined> {
  if (sealed.length < HEADER_BYTES) return undefined;
  const iterations = new DataView(sealed.buffer, sealed.byteOffset).getUint32(0);
  if (iterations < 1 || iterations > MOST_ITERATIONS) return undefined;
  const salt = sealed.slice(COUNT_BYTES, HEADER_BYTES);
  const key = await keyFromPassphrase(passphrase, salt, iterations);
  return unseal(key, sealed.subarray(HEADER_BYTES), context);
}
