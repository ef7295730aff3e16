import { LIMITS } from "../../domain";
import {
  fail,
  formatBytes,
  isObject,
  ok,
  parseJson,
  randomBytes,
  type Result,
  sha256Hex,
  toBase64Url,
  utf8,
} from "../../lib";
import { type Bundle, DAMAGED, type Share, SHARE_FILE, type ShareFailure } from "./bundle";
import { fetchPublished } from "./gist";
import { openFragment, toFragment } from "./link";

const KEY_BYTES = 16;

/** What a short link holds: where the encrypted file lies, and its key. */
export interface Pointer {
  address: string;
  key: string;
}

export function newLinkKey(): string {
  return toBase64Url(randomBytes(KEY_BYTES));
}

/** The passphrase of the file. It takes the key, and the password if there is one. */
export function secretOf(key: string, password: string): Promise<string> {
  return sha256Hex(utf8(`${key} ${password.normalize("NFKC")}`));
}

/** `/share#2.s.KEY.ADDRESS`. A space is written as `~`, since readers of links drop each `%20`. */
export function toShortLink(base: URL, { address, key }: Pointer): Result<string> {
  const place = address
    .replace(/^https:\/\//, "")
    .replaceAll("~", "%7E")
    .replaceAll("%20", "~");
  const link = `${new URL("share", base).href}#2.s.${key}.${place}`;
  return link.length <= LIMITS.shortLinkChars
    ? ok(link)
    : fail(
        `The link would have ${link.length} characters, and the limit is ${LIMITS.shortLinkChars}. Give the storage a shorter public address.`,
      );
}

/** Undefined for a fragment of another form. */
export function pointerIn(fragment: string): Result<Pointer, ShareFailure> | undefined {
  if (!fragment.startsWith("2.s")) return undefined;
  // What follows the last letter or digit, such as the full stop of a sentence, is not part of the link.
  const [, key, place = ""] =
    /^2\.s\.([\w-]{22})\.(.*[a-z\d])/i.exec(fragment.slice(0, 2 * LIMITS.shortLinkChars)) ?? [];
  const address = (place.startsWith("http://") ? place : `https://${place}`).replaceAll("~", "%20");
  return key && URL.canParse(address) && !new URL(address).username
    ? ok({ address, key })
    : fail(DAMAGED);
}

/** A share file with a password, in which the secret stands for that password. */
export async function toHostedFile(
  bundle: Bundle,
  secret: string,
  hasPassword: boolean,
): Promise<Result<string>> {
  const json = utf8(JSON.stringify(bundle));
  const limit = LIMITS.importConversationBytes;
  const text =
    json.length <= limit &&
    JSON.stringify({ ...SHARE_FILE, hasPassword, locked: await toFragment(json, secret) });
  return text && text.length <= limit
    ? ok(text)
    : fail(
        `This is over the limit of ${formatBytes(limit)} for one conversation. Leave its files out.`,
      );
}

export function fetchHostedFile({ address }: Pointer): Promise<Result<string, ShareFailure>> {
  const { host } = new URL(address);
  const absent = `${host} no longer has it. The sender may have withdrawn it, or the link was cut short.`;
  return fetchPublished(address, { noun: "file", server: host, absent });
}

/** Only what is encrypted under the link's key opens, so the storage cannot put its own words there. */
export async function openHostedFile(
  text: string,
  { key }: Pointer,
  password: string,
): Promise<Result<Share, ShareFailure>> {
  const file = parseJson(text);
  if (!isObject(file) || typeof file.locked !== "string" || /^\d+\.p/.test(file.locked))
    return fail(DAMAGED);
  if (file.hasPassword && !password) return fail({ kind: "password", message: "" });
  const opened = await openFragment(
    { kind: "file", fragment: file.locked },
    await secretOf(key, password),
  );
  return !opened.ok && opened.error.kind === "password" && !file.hasPassword
    ? fail(DAMAGED)
    : opened;
}
