import { type Failure, phrase } from "../domain";
import { whyUnreachable } from "../lib";

export const OFFLINE: Failure = {
  kind: "offline",
  message: phrase("network.offline"),
  fix: phrase("network.retry-online"),
};

/** Why the browser could not send a request to `url`. Only its host's root is asked again, so the message is not sent twice. */
export async function unreachableHandler(
  url: URL,
  baseUrl: URL,
  signal: AbortSignal,
): Promise<Failure> {
  const kind = "handler";
  switch (await whyUnreachable(new URL(url.origin), { signal })) {
    case "offline":
      return OFFLINE;
    case "local-network":
      return {
        kind,
        message: phrase("network.no-permission", { server: url.host }),
        fix: phrase("network.give-permission"),
      };
    case "cors":
      return {
        kind,
        message: phrase("handler.cors", { host: url.host }),
        fix: phrase("handler.allow-origin", { origin: baseUrl.origin, server: url.origin }),
      };
    case "mixed-content":
      return {
        kind,
        message: phrase("handler.mixed-content", { origin: url.origin }),
        fix: phrase("network.use-https"),
      };
    case "down":
      return {
        kind,
        message: phrase("network.unreachable", { host: url.host }),
        fix: phrase("network.check-server"),
      };
  }
}
