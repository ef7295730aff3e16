import { decodeBase64, fail, newerFormat, ok, type Result, toBase64Url, utf8 } from "../lib";

const VERSION = 1;

/** What a live link holds. */
export interface Invitation {
  /** The copy of the app that it opens. */
  base: string;
  relay: string;
  roomId: string;
  key: string;
}

/** The address of the relay in the `whittle` command that serves this copy of the app. */
export function embeddedRelayOf(base: URL | string): string {
  return new URL("relay", base).href.replace(/^http/, "ws");
}

export function isRelayAddress(text: string): boolean {
  return /^wss?:\/\/\S+$/i.test(text) && URL.canParse(text);
}

/** `/live#VERSION.ROOM.KEY.RELAY`. The relay is `-` where it is that copy's own. */
export function linkTo({ base, relay, roomId, key }: Invitation): string {
  const named = relay === embeddedRelayOf(base) ? "-" : toBase64Url(utf8(relay));
  // A closing letter shows that nothing was cut off, and keeps apps from taking `-` for punctuation.
  return `${new URL("live", base).href}#${[VERSION, roomId, key, named, "x"].join(".")}`;
}

export function readInvitation(fragment: string, base: URL): Result<Invitation> {
  if (Number(/^(\d+)\./.exec(fragment)?.[1]) > VERSION) return fail(newerFormat("link"));
  const [, roomId, key, named = ""] =
    /^1\.([\w-]{22})\.([\w-]{43})\.([\w-]{1,2000})\.x/.exec(fragment) ?? [];
  const relay =
    named === "-" ? embeddedRelayOf(base) : new TextDecoder().decode(decodeBase64(named));
  return roomId && key && isRelayAddress(relay)
    ? ok({ base: base.href, relay, roomId, key })
    : fail(
        "It was cut short or changed on its way here. Copy the whole link, or ask the host for it again.",
      );
}
