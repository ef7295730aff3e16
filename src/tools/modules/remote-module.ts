import { LIMITS } from "../../domain";
import {
  decodeText,
  explainUnreachable,
  fail,
  formatBytes,
  ok,
  parseWebAddress,
  readAtMost,
  type Result,
  whyUnreachable,
} from "../../lib";

const TIME_LIMIT_MS = 30_000;
/** UTF-16 takes two bytes for what the limit counts as one. */
const MOST_BYTES = 2 * LIMITS.toolSourceBytes + 2;
const TOO_LARGE = `The file is over the limit of ${formatBytes(LIMITS.toolSourceBytes)} for a tool.`;

export function gistAddress(gistBase: string, user: string, id: string): string {
  return `${gistBase.replace(/\/+$/, "")}/${encodeURIComponent(user)}/${encodeURIComponent(id)}/raw`;
}

/** The address of a module's text. GitHub's pages for a file or a gist stand for their raw forms. */
export function moduleAddress(typed: string, gistBase: string): Result<string> {
  const url = parseWebAddress(typed);
  if (!url) return fail("That is not a web address. Enter one that starts with https://.");
  const [, user = "", id = "", kind, ...path] = url.pathname.split("/");
  if (url.host === "gist.github.com" && id && !kind) return ok(gistAddress(gistBase, user, id));
  if (url.host === "github.com" && (kind === "blob" || kind === "raw"))
    return ok(`https://raw.githubusercontent.com/${user}/${id}/${path.join("/")}`);
  return ok(url.href);
}

/** Downloads a module's source. Nothing is run or stored. */
export async function fetchModule(address: string): Promise<Result<string>> {
  const advice =
    "Use a host that does, such as a GitHub gist, or paste the source into a new tool.";
  const file = await fetchPublicFile(address, MOST_BYTES, {
    tooLarge: TOO_LARGE,
    withoutCors: advice,
  });
  return file.ok ? readModuleFile(file.value) : file;
}

/** Downloads a file without cookies or a referrer. */
export async function fetchPublicFile(
  address: string,
  mostBytes: number,
  words: { tooLarge: string; withoutCors: string },
): Promise<Result<Blob>> {
  const { host } = new URL(address);
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  try {
    const options = {
      credentials: "omit",
      cache: "no-cache",
      referrerPolicy: "no-referrer",
    } as const;
    const response = await fetch(address, { ...options, signal });
    if (!response.ok)
      return fail(
        `${host} answered ${response.status}. Check the address, and that the file is public.`,
      );
    const bytes = await readAtMost(response.body, mostBytes);
    return bytes ? ok(new Blob([bytes])) : fail(words.tooLarge);
  } catch {
    if (signal.aborted)
      return fail(`${host} did not send the file within ${TIME_LIMIT_MS / 1000} s.`);
    const reason = await whyUnreachable(new URL(address));
    return fail(
      reason === "cors"
        ? `${host} answered, but does not let other sites read this file (CORS). ${words.withoutCors}`
        : explainUnreachable(reason, host),
    );
  }
}

/** A module's source from a file in any usual encoding, with `\n` line ends. */
export async function readModuleFile(file: Blob): Promise<Result<string>> {
  if (file.size > MOST_BYTES) return fail(TOO_LARGE);
  const text = decodeText(new Uint8Array(await file.arrayBuffer()))
    .replace(/\r\n?/g, "\n")
    // DOS tools end a text file with Ctrl-Z.
    .replace(/\cZ$/, "");
  if (text.length > LIMITS.toolSourceBytes) return fail(TOO_LARGE);
  if (text.includes("\0")) return fail("That is not a text file. A tool is a .ts or .js file.");
  if (/^\s*<(!doctype|html)/i.test(text.slice(0, 1000)))
    return fail("That is a web page, not a module. Use the raw .ts or .js file.");
  return ok(text);
}
