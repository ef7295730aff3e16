import { forwardAdvice, LOCAL_NETWORK_ADVICE } from "../../lib";
import type { Values } from "./phrase";

export const WEB_PHRASES = {
  "network.check-address": "Check the address.",
  "network.retry-online": "Retry when you are back online.",
  "network.use-https": "Use an https:// address.",
  "network.unreachable": ({ host }: Values<"host">) => `${host} could not be reached.`,
  "network.check-server": "Check the address, and that the server is running.",
  "network.offline": "You are offline.",
  "network.reconnect": "Reconnect, then try again.",
  "network.no-permission": ({ server }: Values<"server">) =>
    `The browser has no permission to reach ${server} on your local network.`,
  "network.give-permission": LOCAL_NETWORK_ADVICE,

  "handler.use-post": "The message may be too long for a URL. Use “method: POST” for this handler.",
  "handler.no-match": "No web handler matches this message any more.",
  "handler.check-settings":
    "Check Settings → Handlers, or send the message again to ask the model.",
  "handler.not-called": "The web handler could not be called.",
  "handler.silent": ({ host, seconds }: Values<"host" | "seconds">) =>
    `${host} sent nothing for ${seconds} seconds, which is the limit.`,
  "handler.too-large": ({ limit }: Values<"limit">) =>
    `The reply is larger than the limit of ${limit}.`,
  "handler.broke-off": ({ host }: Values<"host">) =>
    `The connection to ${host} broke before the reply ended.`,
  "handler.reported-error": "The handler reported an error.",
  "handler.own-page": ({ origin, path }: Values<"origin" | "path">) =>
    `There is nothing at ${origin}${path}: the host answered with Whittle’s own page.`,
  "handler.status": ({ host, status }: Values<"host" | "status">) =>
    `${host} answered with status ${status}.`,
  "handler.no-secret": ({ name }: Values<"name">) =>
    `Nothing was sent: this handler needs the secret ${name}, which is not set.`,
  "handler.add-secret": "Add it in Settings → Secrets, then retry.",
  "handler.cors": ({ host }: Values<"host">) =>
    `${host} answered, but does not let this site read its reply (CORS).`,
  "handler.allow-origin": ({ origin, server }: Values<"origin"> & Partial<Values<"server">>) =>
    `Have it send “Access-Control-Allow-Origin: ${origin}”, on errors too. For POST it must also answer OPTIONS, with “Access-Control-Allow-Headers: content-type”.${server ? ` ${forwardAdvice(String(server))}` : ""}`,
  "handler.mixed-content": ({ origin }: Values<"origin">) =>
    `Browsers do not let an HTTPS page call ${origin}.`,

  "page.write-address": "Write it in full, as in /import https://example.com/page.",
  "page.no-address": "The message holds no web address.",
  "page.private": ({ host }: Values<"host">) =>
    `${host} is private, or this app’s own host. Only public pages can be fetched.`,
  "page.attach-or-serve":
    "Save the page and attach it, or serve the app with the whittle command, which has a proxy.",
  "page.use-service":
    "Choose a search service that reads pages in Settings → Web, or save the page and attach it.",
  "page.too-slow": ({ host, seconds }: Values<"host" | "seconds">) =>
    `The page from ${host} is too large to be read within the limit of ${seconds} seconds.`,
  "page.no-text": ({ host }: Values<"host">) =>
    `The page from ${host} has no text. It may be drawn by scripts, which are not run.`,
  "page.copy-text": "Copy its text from your browser instead.",
  "page.unreachable": ({
    host,
    proxy,
    words,
  }: Values<"host" | "proxy"> & Partial<Values<"words">>) => {
    const absent =
      proxy === "absent"
        ? "This host has no proxy to fetch it instead."
        : "Whittle’s server could not be reached.";
    return `${host} is out of reach, or does not let other sites read its pages (CORS). ${words ?? absent}`;
  },
};
