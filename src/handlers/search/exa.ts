import { isObject, type JsonObject } from "../../lib";
import { type Ask, objectIn, objectsIn, type Service, ServiceError, textIn } from "./service";

const PAGE_CHARS = 500_000;

/** Exa's MCP endpoint keeps no session, so a call needs no handshake. It answers as one event. */
async function call(ask: Ask, name: string, args: JsonObject): Promise<string> {
  const params = { name, arguments: args };
  const reply = await ask("", { jsonrpc: "2.0", id: 1, method: "tools/call", params });
  const { result, error } = objectIn(reply.match(/(?<=^data:)[^\r\n]*/gm)?.at(-1) ?? reply);
  const { content, isError } = isObject(result) ? result : {};
  const text = objectsIn(content)
    .flatMap((block) => textIn(block.text) ?? [])
    .join("\n\n");
  if (!isError && !isObject(error)) return text;
  throw new ServiceError(`reported an error: ${isObject(error) ? String(error.message) : text}`);
}

export const exa: Service = {
  async search(ask, query, count) {
    const text = await call(ask, "web_search_exa", { query, numResults: count });
    const entries = text.split(/^(?=Title: .*\n(?:.*\n){0,2}URL: )/m);
    const results = entries.map((entry) => {
      const field = (name: string): string | undefined =>
        textIn(new RegExp(`^${name}: (?!N/A$)(.*)`, "m").exec(entry)?.[1]);
      const passage = /^(?:Highlights|Text):([^]*)/m.exec(entry)?.[1]?.replace(/\n---\s*$/, "");
      return { url: field("URL"), title: field("Title"), date: field("Published"), passage };
    });
    // The results are prose, whose form Exa may change. That must not read as "nothing found".
    if (!results.some(({ url }) => url) && !/^No .*found/.test(text))
      throw new ServiceError(`answered with no results that could be read: ${text.slice(0, 300)}`);
    return results;
  },
  async read(ask, url) {
    const text = await call(ask, "web_fetch_exa", { urls: [url], maxCharacters: PAGE_CHARS });
    return text.startsWith("# ") ? text.replace(/\nURL: .*/, "\n").replace(/\n{3,}/, "\n\n") : "";
  },
  advice: {
    429: "Its use without a key is limited. Wait, or pick another service in Settings → Web.",
  },
};
