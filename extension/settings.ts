/// <reference types="chrome" />
import { routeSegments } from "../src/domain";
import { fail, isLoopbackHost, ok, parseWebAddress, type Result } from "../src/lib";

export interface Settings {
  /** The one Whittle that the extension serves, ending in a slash. Empty until it is set. */
  address: string;
  /** What it fetches from for that Whittle. */
  origins: string[];
}

const PAGE_SCRIPT = { id: "whittle", js: ["page-script.js"], runAt: "document_start" as const };

export function readSettings(): Promise<Settings> {
  return chrome.storage.local.get<Settings>({ address: "", origins: [] });
}

/** Whether a message came from the top frame of the user's Whittle. The browser's own patterns let any port pass. */
export function isFromWhittle(
  sender: chrome.runtime.MessageSender | undefined,
  address: string,
): boolean {
  if (!address || sender?.frameId !== 0) return false;
  return sender.origin === new URL(address).origin && `${sender.url}/`.startsWith(address);
}

const patternOf = (origin: string): string => `${origin}/*`;

/** The browser asks the user only right after a click, so nothing may be awaited before this. */
async function askFor({ origin, host }: URL): Promise<Result<void>> {
  return (await chrome.permissions.request({ origins: [patternOf(origin)] }))
    ? ok(undefined)
    : fail(`The browser was not allowed to give the extension access to ${host}.`);
}

async function save(next: Settings): Promise<void> {
  const all = ({ address, origins }: Settings): string[] =>
    address ? [new URL(address).origin, ...origins] : [];
  const dropped = all(await readSettings()).filter((origin) => !all(next).includes(origin));
  await chrome.storage.local.set(next);
  // A pattern with no port stands for all of them, and to give it up would take the others along.
  const hosts = all(next).map((origin) => new URL(origin).hostname);
  const unused = dropped.filter(
    (origin) => new URL(origin).port || !hosts.includes(new URL(origin).hostname),
  );
  if (unused.length > 0) await chrome.permissions.remove({ origins: unused.map(patternOf) });
}

/** Takes the address of any of the app's screens. What was granted to another address does not carry over. */
export async function setAddress(typed: string): Promise<Result<void>> {
  const url = typed.includes("*") ? undefined : parseWebAddress(typed);
  if (!url)
    return fail("Enter the address at which you open Whittle, such as https://chat.example.com.");
  if (url.protocol === "http:" && !isLoopbackHost(url.hostname))
    return fail("Beyond localhost, Whittle needs an address that starts with https://.");
  const screen = new RegExp(`/(?:index\\.html|(?:${routeSegments().first})(?:/.*[^/])?)$`);
  const address = url.origin + url.pathname.replace(screen, "").replace(/\/*$/, "/");
  const allowed = await askFor(url);
  if (!allowed.ok) return allowed;
  const before = await readSettings();
  await save({ address, origins: before.address === address ? before.origins : [] });
  await registerPageScript();
  return allowed;
}

/** The browser forgets the script when the extension is updated. */
export async function registerPageScript(): Promise<void> {
  const { address } = await readSettings();
  await chrome.scripting.unregisterContentScripts();
  if (address)
    await chrome.scripting.registerContentScripts([{ ...PAGE_SCRIPT, matches: [`${address}*`] }]);
}

export async function grant(typed: string): Promise<Result<void>> {
  const url = typed.includes("*") ? undefined : parseWebAddress(typed);
  if (!url) return fail("Enter one origin, such as https://api.example.com.");
  const allowed = await askFor(url);
  if (!allowed.ok) return allowed;
  const { address, origins } = await readSettings();
  if (address.startsWith(`${url.origin}/`))
    return fail("That is your Whittle itself, which needs no grant.");
  await save({ address, origins: [...new Set([...origins, url.origin])] });
  return allowed;
}

export async function revoke(origin: string): Promise<void> {
  const { address, origins } = await readSettings();
  await save({ address, origins: origins.filter((other) => other !== origin) });
}

/** Follows the browser's own settings, where the user can take a site away too. */
export async function dropWithdrawn(): Promise<void> {
  const { origins } = await readSettings();
  for (const origin of origins)
    if (!(await chrome.permissions.contains({ origins: [patternOf(origin)] })))
      await revoke(origin);
}
