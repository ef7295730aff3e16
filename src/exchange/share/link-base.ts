import * as z from "zod/mini";
import { type Config, defineSetting } from "../../domain";
import { addressSpace, fail, ok, parseWebAddress, type Result } from "../../lib";
import type { Store } from "../../store";

const PROBE_MS = 1500;

/** Empty leaves the choice to `config.json`. It stays on the device, as that copy's code gets to read each link. */
export const ownShareBase = defineSetting("local", "shareBase", z.string(), "");

/** Why others may not get as far as the link's content. */
export type Obstacle = "loopback" | "local" | "password";

/** The copy of the app that links point at. */
export interface LinkBase {
  url: URL;
  obstacles: Obstacle[];
}

export async function readLinkBase(store: Store, config: Config, baseUrl: URL): Promise<LinkBase> {
  const url = new URL((await store.read.setting(ownShareBase)) || config.shareBase || baseUrl);
  const space = addressSpace(url.hostname);
  const obstacles: Obstacle[] = space === "public" ? [] : [space];
  if (url.origin === baseUrl.origin && (await asksStrangers(url))) obstacles.push("password");
  return { url, obstacles };
}

/** Asks as a reader would, with no cookie, so it also finds a password that a reverse proxy adds. */
async function asksStrangers(base: URL): Promise<boolean> {
  const response = await fetch(new URL("share", base), {
    method: "HEAD",
    headers: { accept: "text/html" },
    credentials: "omit",
    cache: "no-store",
    signal: AbortSignal.timeout(PROBE_MS),
  }).catch(() => undefined);
  return response?.status === 401 || response?.status === 403;
}

/** The address as it is stored: empty, or that of a folder. */
export function cleanBase(typed: string): Result<string> {
  if (!typed.trim()) return ok("");
  const url = parseWebAddress(typed);
  if (!url || url.username) return fail("Enter a web address, such as https://chat.example.com.");
  return ok(url.origin + url.pathname.replace(/\/*(index\.html)?$/, "/"));
}
