import { type Failure, phrase } from "../../domain";
import { addressSpace, obstacleTo, probe, whyUnreachable } from "../../lib";
import { endpointUrl } from "../setup/address";
import type { Connection } from "../setup/connection";

/**
 * Why a fetch failed. Browsers give one error for every cause, so this asks the same server twice
 * more: once as before, for its model list, and once in a way that CORS does not govern.
 * Resolves to the first of those responses if it is a readable refusal of the key.
 */
export async function diagnose(
  connection: Connection,
  init: RequestInit,
): Promise<Failure | Response> {
  const { name, base, preset } = connection;
  const [host, list] = [base.host, endpointUrl(base, "models")];
  const known = await obstacleTo(base);
  const readable =
    !known && init.method === "POST" && (await probe(list, { ...init, method: "GET", body: null }));
  if (readable && readable.status === 401) return readable;
  if (readable)
    return {
      kind: "server-down",
      message: phrase("provider.unreadable-reply", { name, host }),
      fix: phrase("provider.check-log"),
    };

  const kind = known ?? (await whyUnreachable(list, { signal: init.signal }));
  const isOwn = addressSpace(base.hostname) !== "public";
  switch (kind) {
    case "offline":
      return {
        kind,
        message: phrase("provider.offline", { name }),
        fix: isOwn ? phrase("provider.reconnect-or-start") : phrase("provider.reconnect-or-local"),
      };
    case "local-network":
      return {
        kind,
        message: phrase("network.no-permission", { server: `${name} at ${host}` }),
        fix: phrase("network.give-permission"),
      };
    case "cors":
      return {
        kind,
        message: phrase("provider.cors", { name, host }),
        fix: phrase("provider.allow-origin", {
          preset: preset?.id,
          origin: location.origin,
          server: base.origin,
        }),
      };
    case "mixed-content":
      return {
        kind,
        message: phrase("provider.mixed-content", { name, host }),
        fix: phrase("provider.use-https", { isOwn }),
      };
    case "down":
      return {
        kind: "server-down",
        message: phrase("provider.unreachable", { name, host }),
        fix: isOwn
          ? phrase("provider.start-server", { preset: preset?.id })
          : phrase("provider.check-connection"),
      };
  }
}
