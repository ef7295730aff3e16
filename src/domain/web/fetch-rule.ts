import { isObject, parseJson, utf8 } from "../../lib";
import { type CallPart, type Part, textOf } from "../part";
import { PROXY_URL } from "../site/page-proxy";
import type { Source } from "../sources";
import { isReadable, type Message } from "../tables/message";
import { BUILTIN_OWNER, toolRef } from "../tool";
import { addressesIn, addressesTypedIn, addressKey, pageAddress } from "./addresses";

// A page can tell a model to put the chat into an address and fetch it. So a model may only follow
// an address that somebody else wrote, whole. One that it composed needs the user's approval.

export const WEB_SEARCH = toolRef(BUILTIN_OWNER, "web_search");
export const FETCH_PAGE = toolRef(BUILTIN_OWNER, "fetch_page");

interface Device {
  deviceId: string;
  files: { get(id: string): Promise<Blob | undefined> };
}

/** Whether the user typed the address here, or it stood in a search result or a fetched page of the branch. */
export async function isAddressGiven(
  url: URL,
  branch: readonly Message[],
  device: Device,
): Promise<boolean> {
  const key = addressKey(url);
  for (const message of branch.filter(isReadable).reverse()) {
    const { role, parts, deviceId, outside = "" } = message;
    if (role === "user" && deviceId === device.deviceId) {
      const isIn = (text: string): boolean => addressesTypedIn(text).includes(key);
      if (isIn(textOf(parts)) && !isIn(outside)) return true;
    }
    if (message.handlerUrl === PROXY_URL && addressesIn(textOf(parts)).includes(key)) return true;
    for (const part of parts) {
      if (isAmong(key, foundByProvider(part))) return true;
      if (part.type === "call" && (await stoodInResult(url, part, device))) return true;
    }
  }
  return false;
}

function isAmong(key: string, sources: readonly Source[] = []): boolean {
  return sources.some(({ url = "" }) => {
    const address = pageAddress(url);
    return address && addressKey(address) === key;
  });
}

function foundByProvider(part: Part): Source[] {
  if (part.type === "reasoning")
    return part.step?.action === "search" ? (part.step.sources ?? []) : [];
  if (part.type !== "text") return [];
  // A labelled citation repeats a tool's result, which is judged by itself.
  const cited = (part.citations ?? []).map(({ source }) => source);
  return [...cited.filter(({ label }) => label === undefined), ...(part.sources ?? [])];
}

async function stoodInResult(url: URL, call: CallPart, { files }: Device): Promise<boolean> {
  const { tool, result } = call;
  if (!result?.ok || (tool !== WEB_SEARCH && tool !== FETCH_PAGE)) return false;
  const key = addressKey(url);
  const isSource = isAmong(key, result.sources);
  if (isSource && tool === FETCH_PAGE) return true;
  if (isEcho(url, call)) return false;
  if (isSource || result.links?.includes(key) || addressesIn(result.text).includes(key))
    return true;
  const [rest] = result.files ?? [];
  const text =
    rest?.textId && (await (await files.get(rest.textId).catch(() => undefined))?.text());
  return addressesIn(text ?? "").includes(key);
}

/** Search engines and sites repeat what they were asked. That is still the model's own writing. */
function isEcho(url: URL, { tool, args }: CallPart): boolean {
  const sent = parseJson(args);
  if (!isObject(sent)) return true;
  const asked =
    tool === WEB_SEARCH ? String(sent.query) : String(sent.url).replace(/^(\w+:\/\/)?[^/?]*/, "");
  return letters(asked).includes(letters(url.host + url.pathname + url.search));
}

/** What is left of an address however it is encoded, spaced or punctuated. */
function letters(text: string): string {
  const bytes = Array.from(utf8(text), (byte) => String.fromCharCode(byte)).join("");
  return bytes
    .replace(/%(?:25)*([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .toLowerCase()
    .replace(/[^a-z\d\u0080-\u00ff]/g, "");
}
