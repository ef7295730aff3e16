import { isObject, type JsonObject } from "../../lib";
import { objectIn, objectsIn, type Service, ServiceError, textIn, titled } from "./service";

function dataIn(json: string): JsonObject {
  const { success, data, error } = objectIn(json);
  if (success && isObject(data)) return data;
  throw new ServiceError(`reported an error: ${textIn(error) ?? "it gave no reason."}`);
}

export const firecrawl: Service = {
  async search(ask, query, count) {
    const { web } = dataIn(await ask("/v2/search", { query, limit: count }));
    return objectsIn(web).map((result) => ({
      url: textIn(result.url),
      title: textIn(result.title),
      passage: textIn(result.description),
    }));
  },
  async read(ask, url) {
    const request = { url, formats: ["markdown"], onlyMainContent: true };
    const { markdown, metadata } = dataIn(await ask("/v2/scrape", request));
    const { title, statusCode } = isObject(metadata) ? metadata : {};
    if (Number(statusCode) >= 400)
      throw new ServiceError(`could not read the page: its host answered ${Number(statusCode)}.`);
    return titled(title, markdown);
  },
};
