import { objectIn, objectsIn, type Service, ServiceError, textIn } from "./service";

/** The JSON form of `/search`, which searx has too. */
export const searxng: Service = {
  async search(ask, query) {
    // A word that starts with ! would pick an engine, or send the query on to another site.
    const q = query.replace(/(?<!\S)!+/g, "");
    const reply = objectIn(await ask(`/search?${new URLSearchParams({ q, format: "json" })}`));
    const results = objectsIn(reply.results);
    const silent = Array.isArray(reply.unresponsive_engines) ? reply.unresponsive_engines : [];
    if (results.length === 0 && silent.length > 0) {
      const engines = silent.map((entry: unknown) => [entry].flat().join(": "));
      throw new ServiceError(`got no answer from its engines (${engines.join("; ")}).`);
    }
    return results.map((result) => ({
      url: textIn(result.url),
      title: textIn(result.title),
      passage: textIn(result.content),
      date: textIn(result.publishedDate),
    }));
  },
  advice: {
    403: "Add json to search.formats in its settings.yml.",
    429: "Wait a little, or switch its limiter off for this address.",
    cors: "Add Access-Control-Allow-Origin to server.default_http_headers in its settings.yml.",
  },
};
