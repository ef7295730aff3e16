import { sha256Hex, utf8 } from "../lib";

const ID_CHARS = 24;

/** The same id for the same origin on every device, which nobody can aim at a record of the user's. */
export async function derivedId(...origin: unknown[]): Promise<string> {
  return (await sha256Hex(utf8(JSON.stringify(origin)))).slice(0, ID_CHARS);
}

/** 64 bits of a fast hash: enough to tell one chat's messages apart. */
export function shortHash(text: string): string {
  let [high, low] = [0x811c9dc5, 0x2545f491];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    high = Math.imul(high ^ code, 0x01000193);
    low = Math.imul(low ^ (low >>> 15) ^ code, 0x5bd1e995);
  }
  return [high, low].map((half) => (half >>> 0).toString(36).padStart(7, "0")).join("");
}
