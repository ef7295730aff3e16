import { objectIn, objectsIn, type Service, ServiceError, textIn, titled } from "./service";

export const tavily: Service = {
  async search(ask, query, count) {
    const { results } = objectIn(await ask("/search", { query, max_results: count }));
    return objectsIn(results).map((result) => ({
      url: textIn(result.url),
      title: textIn(result.title),
      passage: textIn(result.content),
      date: textIn(result.published_date),
    }));
  },
  async read(ask, url) {
    const reply = objectIn(await ask("/extract", { urls: [url], format: "markdown" }));
    const [page] = objectsIn(reply.results);
    const why = textIn(objectsIn(reply.failed_results)[0]?.error);
    if (!page && why) throw new ServiceError(`could not read the page: ${why}`);
    return titled(page?.title, page?.raw_content);
  },
};
