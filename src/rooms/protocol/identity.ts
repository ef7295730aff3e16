import {
  type Bytes,
  decodeBase64,
  fromBase64,
  randomBytes,
  seal,
  toBase64Url,
  unseal,
  utf8,
} from "../../lib";

const SIGNING = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const AGREEING = { name: "ECDH", namedCurve: "P-256" };
const CIPHER = { name: "AES-GCM", length: 256 };
const ID_BYTES = 16;
const KEY_BYTES = 32;
const MOST_IMPORTED = 500;

/** One person in one room. Public keys are base64url, and the private ones cannot be read out. */
export interface Identity {
  /** The fingerprint of `publicKey`. The host's is also the room's id, so a link names its host. */
  id: string;
  publicKey: string;
  /** The key to which the host seals a new key of the room. */
  exchangeKey: string;
  signing: CryptoKey;
  agreeing: CryptoKey;
}

export async function newIdentity(): Promise<Identity> {
  const signs = await crypto.subtle.generateKey(SIGNING, false, ["sign", "verify"]);
  const agrees = await crypto.subtle.generateKey(AGREEING, false, ["deriveKey"]);
  const exported = async (key: CryptoKey): Promise<string> =>
    toBase64Url(new Uint8Array(await crypto.subtle.exportKey("raw", key)));
  const publicKey = await exported(signs.publicKey);
  return {
    id: await fingerprintOf(publicKey),
    publicKey,
    exchangeKey: await exported(agrees.publicKey),
    signing: signs.privateKey,
    agreeing: agrees.privateKey,
  };
}

export async function fingerprintOf(key: string): Promise<string> {
  return toBase64Url(new Uint8Array(await crypto.subtle.digest("SHA-256", utf8(key)), 0, ID_BYTES));
}

export function newRoomKey(): string {
  return toBase64Url(randomBytes(KEY_BYTES));
}

export function cipherOf(roomKey: string): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", fromBase64(roomKey), CIPHER, false, ["encrypt", "decrypt"]);
}

/** What is signed or sealed for one purpose in one room is worth nothing for another. */
export function contextOf(roomId: string, purpose: "frame" | "entry" | "rekey"): string {
  return `whittle-live-1 ${roomId} ${purpose}\n`;
}

export async function sign({ signing }: Identity, text: string): Promise<string> {
  return toBase64Url(new Uint8Array(await crypto.subtle.sign(SIGNING, signing, utf8(text))));
}

/** Importing a key costs more than checking a signature with it. */
const imported = new Map<string, CryptoKey>();

export async function isSignedBy(
  publicKey: string,
  text: string,
  signature: string,
): Promise<boolean> {
  try {
    const key =
      imported.get(publicKey) ??
      (await crypto.subtle.importKey("raw", fromBase64(publicKey), SIGNING, false, ["verify"]));
    if (imported.size >= MOST_IMPORTED) imported.clear();
    imported.set(publicKey, key);
    return await crypto.subtle.verify(SIGNING, key, fromBase64(signature), utf8(text));
  } catch {
    // It is not a key, or not a signature.
    return false;
  }
}

/** The key that only these two people can derive. Undefined if the other's is not a key. */
async function keyBetween(own: Identity, exchangeKey: string): Promise<CryptoKey | undefined> {
  try {
    const other = await crypto.subtle.importKey(
      "raw",
      fromBase64(exchangeKey),
      AGREEING,
      false,
      [],
    );
    const algorithm = { name: "ECDH", public: other };
    return await crypto.subtle.deriveKey(algorithm, own.agreeing, CIPHER, false, [
      "encrypt",
      "decrypt",
    ]);
  } catch {
    return undefined;
  }
}

export async function sealFor(
  own: Identity,
  exchangeKey: string,
  secret: Bytes,
  context: string,
): Promise<string | undefined> {
  const key = await keyBetween(own, exchangeKey);
  return key && toBase64Url(await seal(key, secret, context));
}

export async function unsealFrom(
  own: Identity,
  exchangeKey: string,
  sealed: string,
  context: string,
): Promise<Bytes | undefined> {
  const [key, bytes] = [await keyBetween(own, exchangeKey), decodeBase64(sealed)];
  return key && bytes && unseal(key, bytes, context);
}
