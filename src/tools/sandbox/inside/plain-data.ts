import { LIMITS } from "../../../domain";
import { formatBytes } from "../../../lib";
import type { Scrub } from "../scrub";
import { Shown } from "./wrappers";

/** Values whose contents JSON would silently write as `{}`, each with what to write in its place. */
const UNREAD = [
  [Promise, "Put await before it, or use await Promise.all(…) for a list."],
  [Response, "Use await response.json() or await response.text()."],
  [Blob, "Use await blob.text(), or image(blob) for a picture."],
] as const;

export function tooLarge(): Error {
  const limit = formatBytes(LIMITS.toolResultBytes);
  return new RangeError(`The result is too large: the limit is ${limit}. Return less.`);
}

/**
 * Makes a converter from any value to JSON data with no secrets in it. It keeps what
 * `JSON.stringify` would lose or refuse (maps, sets, big integers, errors, cycles), and throws as
 * soon as all that it has converted is past the limit on results, or at a value that is unread.
 */
export function createConverter(
  scrub: Scrub,
  onShown: (shown: Shown) => unknown,
): (value: unknown) => unknown {
  const parents = new Set<unknown>();
  let chars = 0;

  function spend(count: number): void {
    chars += count;
    if (chars > LIMITS.toolResultBytes) throw tooLarge();
  }

  function text(value: string): string {
    spend(value.length);
    return scrub(value);
  }

  function number(value: number | bigint): unknown {
    const digits = String(value);
    const scrubbed = text(digits);
    const exact = typeof value === "number" || Number.isSafeInteger(Number(value));
    return scrubbed === digits && exact && Number.isFinite(Number(value))
      ? Number(value)
      : scrubbed;
  }

  function contents(value: object): unknown {
    if (value instanceof Shown) return onShown(value);
    if (value instanceof Error || value instanceof RegExp) return text(String(value));
    const unread = UNREAD.find(([type]) => value instanceof type);
    if (unread) throw new TypeError(`The result holds a ${unread[0].name}. ${unread[1]}`);
    if ("toJSON" in value && typeof value.toJSON === "function")
      return convert((value.toJSON as () => unknown)());
    if (value instanceof ArrayBuffer) return contents(new Uint8Array(value));
    if (Symbol.iterator in value && !(value instanceof Map))
      return Array.from(value as Iterable<unknown>, (item) => convert(item) ?? null);
    const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
    return Object.fromEntries(entries.map(([key, item]) => [text(String(key)), convert(item)]));
  }

  function convert(value: unknown): unknown {
    spend(1);
    if (typeof value === "string") return text(value);
    if (typeof value === "number" || typeof value === "bigint") return number(value);
    if (typeof value === "boolean" || value === null) return value;
    if (typeof value !== "object") return undefined;
    if (parents.has(value)) return text("[Circular]");
    parents.add(value);
    const converted = contents(value);
    parents.delete(value);
    return converted;
  }

  return convert;
}
