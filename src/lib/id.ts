const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
const TIME_LENGTH = 9;
const RANDOM_LENGTH = 13;

/** A random id that is safe in a URL and sorts by the millisecond of its creation. */
export function newId(nowMs: number = Date.now()): string {
  let time = "";
  for (let rest = Math.max(0, Math.floor(nowMs)); time.length < TIME_LENGTH;) {
    time = ALPHABET.charAt(rest % 32) + time;
    rest = Math.floor(rest / 32);
  }
  const random = crypto.getRandomValues(new Uint8Array(RANDOM_LENGTH));
  return time + Array.from(random, (byte) => ALPHABET.charAt(byte % 32)).join("");
}
