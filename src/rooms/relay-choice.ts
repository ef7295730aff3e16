import * as z from "zod/mini";
import { type Config, defineSetting } from "../domain";
import { fail, isMixedContent, isObject, ok, probe, type Result } from "../lib";
import type { Store } from "../store";
import { embeddedRelayOf } from "./link";

/** Empty leaves the choice to `config.json`, and then to the site's own relay. */
export const ownRelay = defineSetting("local", "relay", z.string(), "");

const OTHERWISE = "name an MQTT broker in Settings → Sharing";

/** The relay for a new room, or why there is none. */
export async function chooseRelay(
  store: Store,
  config: Config,
  baseUrl: URL,
): Promise<Result<string>> {
  const named = (await store.read.setting(ownRelay)) || config.relay;
  if (named)
    return isMixedContent(new URL(named.replace(/^ws/i, "http")))
      ? fail(
          `The browser does not let this secure page call ${named}. The relay needs a wss: address.`,
        )
      : ok(named);
  const response = await probe(new URL("relay", baseUrl), {});
  if (!response)
    return fail(
      "This site cannot be reached, and a live chat needs its relay. Check your connection.",
    );
  if (response.status === 401)
    return fail(`Sign in at ${new URL("login", baseUrl).href} to use this site's relay.`);
  const offer: unknown = await response.json().catch(() => undefined);
  if (!isObject(offer) || !("mayOpenRooms" in offer))
    return fail(
      `This site has no relay to pass messages on. Serve it with the whittle command, or ${OTHERWISE}.`,
    );
  return offer.mayOpenRooms
    ? ok(embeddedRelayOf(baseUrl))
    : fail(
        `This site's relay serves only its own users, and without a password it cannot tell who they are. Start it with ACCESS_PASSWORD, or ${OTHERWISE}.`,
      );
}
