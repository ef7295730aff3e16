import { parseJson } from "../../lib";

/** Keys and, as `*`, list positions, from the root. */
export type JsonPath = readonly string[];

export interface JsonPiece {
  path: JsonPath;
  /** Undefined if there is a `problem`. */
  value: unknown;
  chars: number;
  problem?: "invalid" | "too-large";
}

function unexpected(text: string): Error {
  return new Error(`it is not valid JSON where it has an unexpected “${text.slice(0, 20)}”`);
}

type Expecting = "value" | "key" | "colon" | "comma";

interface Capture {
  pieces: string[];
  chars: number;
  depth: number;
  inString: boolean;
  escaped: boolean;
  /** A number, `true`, `false` or `null`, which ends only where something else begins. */
  bare: boolean;
}

/**
 * Cuts JSON text into values without holding more than one. It goes inside the objects and lists
 * for which `enter` is true, and gives every other value whole to `JSON.parse`, which is many times
 * faster than a streaming parser and lets a damaged value be passed over. Several roots may follow
 * each other, as in JSON Lines; "end" follows each one that was entered. Throws at a break.
 */
export async function* splitJson(
  chunks: AsyncIterable<string>,
  enter: (path: JsonPath) => boolean,
  limitChars: number,
): AsyncGenerator<JsonPiece | "end"> {
  const path: string[] = [];
  const closers: string[] = [];
  let expecting = "value" as Expecting;
  let mayClose = false;
  let capture: Capture | undefined;

  function finish({ pieces, chars }: Capture): JsonPiece | undefined {
    const value = chars > limitChars ? undefined : parseJson(pieces.join(""));
    capture = undefined;
    if (expecting === "key") {
      if (typeof value !== "string") throw unexpected(pieces[0] ?? "");
      path[path.length - 1] = value;
      expecting = "colon";
      return undefined;
    }
    if (closers.length === 0 && value === undefined && !/^[[{]/.test(pieces[0] ?? "["))
      throw unexpected(pieces[0] ?? "");
    afterValue();
    const problem = chars > limitChars ? "too-large" : value === undefined ? "invalid" : undefined;
    return { path: [...path], value, chars, problem };
  }

  function afterValue(): void {
    mayClose = closers.length > 0;
    expecting = mayClose ? "comma" : "value";
  }

  /** Takes a character between values. False if it begins one that is to be captured. */
  function structure(char: string): boolean {
    const closing = mayClose && char === closers.at(-1);
    mayClose = false;
    if (closing) {
      closers.pop();
      path.pop();
      afterValue();
    } else if (expecting === "comma" && char === ",") {
      expecting = closers.at(-1) === "}" ? "key" : "value";
    } else if (expecting === "colon" && char === ":") {
      expecting = "value";
    } else if (expecting === "value" && (char === "[" || char === "{") && enter(path)) {
      closers.push(char === "[" ? "]" : "}");
      path.push("*");
      [expecting, mayClose] = [char === "[" ? "value" : "key", true];
    } else if (
      expecting === "key" ? char === '"' : expecting === "value" && /["[{\dtfn-]/.test(char)
    ) {
      return false;
    } else throw unexpected(char);
    return true;
  }

  for await (const chunk of chunks) {
    for (let index = 0; index < chunk.length;) {
      if (!capture) {
        const char = chunk.charAt(index);
        if (char <= " " || structure(char)) {
          index++;
          if (closers.length === 0 && char > " ") yield "end";
          continue;
        }
        const bare = !'"[{'.includes(char);
        capture = { pieces: [], chars: 0, depth: 0, inString: false, escaped: false, bare };
      }
      const end = endOfValue(chunk, index, capture);
      const piece = chunk.slice(index, end);
      index += piece.length;
      capture.chars += piece.length;
      if (capture.chars > limitChars) capture.pieces.length = 0;
      else capture.pieces.push(piece);
      const found = end === undefined ? undefined : finish(capture);
      if (found) yield found;
    }
  }
  const last = capture?.bare && closers.length === 0 ? finish(capture) : undefined;
  if (last) yield last;
  if (capture || closers.length > 0) throw new Error("it breaks off before its end");
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** The index just past the captured value, or undefined if it goes on in the next chunk. */
function endOfValue(chunk: string, start: number, capture: Capture): number | undefined {
  if (capture.bare) {
    const delimiter = /[\s,\]}]/g;
    delimiter.lastIndex = start;
    return delimiter.exec(chunk)?.index;
  }
  let { depth, inString, escaped } = capture;
  for (let index = start; index < chunk.length; index++) {
    const code = chunk.charCodeAt(index);
    if (escaped) escaped = false;
    else if (code === QUOTE) inString = !inString;
    else if (inString) escaped = code === BACKSLASH;
    else if (code === 0x5b || code === 0x7b) depth++;
    else if (code === 0x5d || code === 0x7d) depth--;
    if (depth === 0 && !inString) return index + 1;
  }
  Object.assign(capture, { depth, inString, escaped });
  return undefined;
}
