import { phrase } from "../domain";
import { messageOf, type Result } from "../lib";
import type { Author, Handlers } from "./contract";
import type { Handler } from "./handler";
import { activeSets } from "./handler-sets";
import { createMatcher } from "./matcher";
import type { Site } from "./search/web-search";

export function createHandlers(site: Site): Handlers {
  const { store, baseUrl } = site;
  const matcher = createMatcher();
  let parsed: { key: string; handlers: Handler[] } = { key: "", handlers: [] };

  /** The YAML reader loads only for users who have saved handlers of their own. */
  async function ownHandlers(): Promise<Handler[]> {
    const texts = activeSets(await store.read.all("handlers")).map(({ yaml }) => yaml);
    if (texts.length === 0) return [];
    const key = JSON.stringify(texts);
    const { readHandlers } = await import("./yaml/read-handlers");
    if (parsed.key !== key)
      parsed = { key, handlers: texts.flatMap((text) => readHandlers(text).handlers) };
    return parsed.handlers;
  }

  const find = async (
    text: string,
    author: Author,
    signal?: AbortSignal,
  ): Promise<Handler | undefined> =>
    (await matcher.find(await ownHandlers(), text, author, signal)).handler;

  return {
    async match(text, author, signal) {
      const handler = await find(text, author, signal);
      return handler && { url: handler.url, method: handler.method };
    },

    async *reply(text, author, signal) {
      try {
        const handler = await find(text, author, signal);
        if (signal.aborted) return;
        if (handler) {
          const { callHandler } = await import("./call-handler");
          const readElsewhere = async (url: URL): Promise<Result<string> | undefined> =>
            (await import("./search/web-search")).readThroughService(site, url, signal);
          yield* callHandler(handler, text, { baseUrl, vault: store.vault, signal, readElsewhere });
        } else {
          const message = phrase("handler.no-match");
          const fix = phrase("handler.check-settings");
          yield { type: "failed", failure: { kind: "handler", message, fix } };
        }
      } catch (error) {
        if (signal.aborted) return;
        const message = phrase("handler.not-called");
        yield { type: "failed", failure: { kind: "handler", message, detail: messageOf(error) } };
      }
    },
  };
}
