import { LIMITS } from "../../domain";
import {
  type Bytes,
  decodeBase64,
  decodeText,
  fail,
  formatBytes,
  isObject,
  newerFormat,
  ok,
  parseJson,
  readAtMost,
  type Result,
  toBase64Url,
  utf8,
} from "../../lib";
import { openWithPassphrase, sealWithPassphrase } from "../passphrase";
import {
  type Bundle,
  DAMAGED,
  readBundle,
  type Share,
  SHARE_FILE,
  type ShareFailure,
} from "./bundle";

const VERSION = 1;
const CONTEXT = "whittle-share-1";

/** Where a share is found. A file may be larger than a link, since it does not pass through the address bar. */
export interface Carrier {
  kind: "link" | "file";
  fragment: string;
}

const BOUNDS = {
  link: { packed: LIMITS.shareLinkBytes, unpacked: LIMITS.shareUnpackedBytes },
  file: { packed: LIMITS.importConversationBytes, unpacked: LIMITS.importConversationBytes },
};

const CUT_SHORT: ShareFailure = {
  kind: "cut-short",
  message:
    "Its end is missing: some apps shorten long links. Copy the whole link, or ask the sender to send it as a file.",
};

/** `VERSION.FORM.LENGTH.DATA`. The length tells a link that was cut short from one that was altered. */
export async function toFragment(json: Bytes, password: string): Promise<string> {
  const zipped = new Blob([json]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(zipped).arrayBuffer());
  const data = toBase64Url(password ? await sealWithPassphrase(bytes, password, CONTEXT) : bytes);
  return [VERSION, password ? "e" : "p", data.length.toString(36), data].join(".");
}

/** The link, or why this share needs a file. */
export async function toLink(
  baseUrl: URL,
  bundle: Bundle,
  password: string,
): Promise<Result<string>> {
  const json = utf8(JSON.stringify(bundle));
  const over = (size: number, what: string, limit: number): Result<never> =>
    fail(`It is ${formatBytes(size)} ${what}, and the limit for a link is ${formatBytes(limit)}.`);
  if (json.length > LIMITS.shareUnpackedBytes)
    return over(json.length, "unpacked", LIMITS.shareUnpackedBytes);
  const link = `${new URL("share", baseUrl).href}#${await toFragment(json, password)}`;
  return link.length > LIMITS.shareLinkBytes
    ? over(link.length, "packed", LIMITS.shareLinkBytes)
    : ok(link);
}

/** Readable JSON, or with a password the fragment of a link. Fails if it would be too large to open. */
export async function toFile(bundle: Bundle, password: string): Promise<Result<Blob>> {
  const json = utf8(JSON.stringify(bundle, null, password ? 0 : 1));
  const content = password
    ? JSON.stringify({ ...SHARE_FILE, locked: await toFragment(json, password) })
    : json;
  const limit = LIMITS.importConversationBytes;
  if (Math.max(json.length, content.length) > limit)
    return fail(
      `This is over the limit of ${formatBytes(limit)} for one conversation. Leave its files out, or make a backup.`,
    );
  return ok(new Blob([content], { type: "application/json" }));
}

/** The fragment in whatever was pasted: a whole link or its end, perhaps wrapped over lines. */
export function fragmentIn(pasted: string): string {
  return pasted.slice(pasted.indexOf("#") + 1).replace(/\s|%20|%0[AD]/gi, "");
}

/** Fails with the kind `password` when one is needed and missing, or wrong. */
export async function openFragment(
  { kind, fragment }: Carrier,
  password = "",
): Promise<Result<Share, ShareFailure>> {
  const bounds = BOUNDS[kind];
  if (fragment.length > bounds.packed) return fail(tooLarge(kind, bounds.packed, ""));
  if (Number(/^(\d+)\./.exec(fragment)?.[1]) > VERSION)
    return fail({ kind: "newer", message: newerFormat(kind) });
  const [header, form, length = ""] = /^1\.([pe])\.([\da-z]{1,8})\./.exec(fragment) ?? [];
  if (!header) return fail(/^1(\.([pe](\.[\da-z]*)?)?)?$/.test(fragment) ? CUT_SHORT : DAMAGED);

  // What follows the stated length, such as the full stop of a sentence, is not part of the link.
  const data = fragment.slice(header.length, header.length + parseInt(length, 36));
  if (data.length < parseInt(length, 36)) return fail(CUT_SHORT);
  let bytes = decodeBase64(data);
  if (!bytes) return fail(DAMAGED);
  if (form === "e") {
    bytes = password ? await openWithPassphrase(bytes, password, CONTEXT) : undefined;
    const message = password
      ? "That password is wrong. Check it with the sender and try again."
      : "";
    if (!bytes) return fail({ kind: "password", message });
  }
  const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const json = await readAtMost(unzipped, bounds.unpacked).catch(() => null);
  if (json === undefined) return fail(tooLarge(kind, bounds.unpacked, " unpacked"));
  return json ? readBundle(parseJson(decodeText(json))) : fail(DAMAGED);
}

/** Opens the text of a share file. */
export function openFile(text: string, password?: string): Promise<Result<Share, ShareFailure>> {
  const file = parseJson(text);
  return isObject(file) && typeof file.locked === "string"
    ? openFragment({ kind: "file", fragment: file.locked }, password)
    : readBundle(file);
}

export function tooLarge(what: string, limitBytes: number, state: string): ShareFailure {
  const advice = what === "link" ? "to send it as a file" : "to leave out its files";
  return {
    kind: "too-large",
    message: `It is over the limit of ${formatBytes(limitBytes)}${state} for a ${what}. Ask the sender ${advice}.`,
  };
}
