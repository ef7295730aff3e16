import { describe, expect, onTestFinished, test } from "vitest";
import { DEFAULT_CONFIG, readConfig, webChoices } from "../../src/domain";
import { chooseService, readThroughService, searchWeb } from "../../src/handlers/search/web-search";
import { saveSetting } from "../../src/store";
import { loopbackServer, stoppedServerUrl } from "../support/loopback";
import { testStore } from "../support/store";

const never = new AbortController().signal;
const PAGE = new URL("https://a.example/x");

/** A site whose configured service answers every request with `body`. */
async function siteWith(kind, body, status = 200, headers = {}) {
  const server = await loopbackServer((_, response) =>
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body)),
  );
  onTestFinished(server.close);
  const apiKey = ["tavily", "firecrawl"].includes(kind) ? "key-1" : undefined;
  const config = { ...DEFAULT_CONFIG, webSearch: { kind, url: server.url, apiKey } };
  return { store: await testStore(), config, baseUrl: new URL(server.url), server };
}

const exaSays = (text, isError) =>
  `event: message\r\ndata: ${JSON.stringify({ result: { content: [{ type: "text", text }], isError } })}\r\n\r\n`;
const sent = ({ server }) =>
  server.requests.map(({ url, body, headers }) => [
    url,
    body && JSON.parse(body),
    headers.authorization,
  ]);
const exaCall = (name, args) => ({
  jsonrpc: "2.0",
  id: 1,
  method: "tools/call",
  params: { name, arguments: args },
});

describe("each service", () => {
  const [url, title, date] = [PAGE.href, "Tides", "2024-03-01T00:00:00"];
  const words = "High\nand low";

  test.each([
    [
      "searxng",
      {
        results: [
          { url, title, content: words, publishedDate: date },
          { url },
          { url: "ftp://b" },
          7,
        ],
      },
      ["/search?q=g+tides+%26+moon&format=json", "", undefined],
    ],
    [
      "tavily",
      { results: [{ url, title, content: words, published_date: date }] },
      ["/search", { query: "!!g tides & moon", max_results: 8 }, "Bearer key-1"],
    ],
    [
      "firecrawl",
      { success: true, data: { web: [{ url, title, description: words }] } },
      ["/v2/search", { query: "!!g tides & moon", limit: 8 }, "Bearer key-1"],
    ],
    [
      "exa",
      exaSays(
        `Title: ${title}\nURL: ${url}\nPublished: ${date}\nAuthor: N/A\nHighlights:\n${words}\n\n---\n\nTitle: N/A\nURL: ${url}`,
      ),
      ["/", exaCall("web_search_exa", { query: "!!g tides & moon", numResults: 8 }), undefined],
    ],
  ])("%s is asked in its own form, and gives clean results", async (kind, reply, request) => {
    const site = await siteWith(kind, reply);
    expect((await searchWeb(site, " !!g tides & moon ", never)).value).toEqual([
      {
        url,
        title,
        passage: "High and low",
        date: kind === "firecrawl" ? undefined : "2024-03-01",
      },
    ]);
    expect(sent(site)).toEqual([request]);
  });

  test.each([
    ["tavily", { results: [{ title, raw_content: "Words" }], failed_results: [] }, "/extract"],
    [
      "firecrawl",
      { success: true, data: { markdown: "Words", metadata: { title } } },
      "/v2/scrape",
    ],
    ["exa", exaSays(`# ${title}\nURL: ${url}\n\nWords`), "/"],
  ])("%s reads a page", async (kind, reply, path) => {
    const site = await siteWith(kind, reply);
    expect((await readThroughService(site, PAGE, never)).value).toBe("# Tides\n\nWords");
    expect(site.server.requests).toMatchObject([{ url: path, body: expect.stringContaining(url) }]);
  });

  test.each([
    ["searxng", "Forbidden", 403, /answered 403\. Add json to search\.formats/],
    ["searxng", "<!doctype html>", 200, /did not answer with JSON/],
    ["searxng", { results: [], unresponsive_engines: [["bing", "timeout"]] }, 200, /bing: timeout/],
    ["tavily", { detail: { error: "Bad key-1" } }, 401, /401 \(Bad \[key\]\)\. Check its key/],
    ["firecrawl", { success: false, error: "No credits" }, 402, /\(No credits\)\. Its credits/],
    ["exa", { error: { message: "Slow down" } }, 429, /Slow down.*without a key is limited/],
    ["exa", exaSays("Search error", true), 200, /reported an error: Search error/],
    ["exa", exaSays("Some new form"), 200, /no results that could be read: Some new form/],
  ])("%s: a failure names its cause (%#)", async (kind, reply, status, error) => {
    expect((await searchWeb(await siteWith(kind, reply, status), "a", never)).error).toMatch(error);
  });

  test("finding nothing is no failure", async () => {
    const site = await siteWith(
      "exa",
      exaSays("No search results found. Please try a different query."),
    );
    expect(await searchWeb(site, "a", never)).toEqual({ ok: true, value: [] });
  });
});

describe("a key", () => {
  test("does not follow a redirect", async () => {
    const other = await siteWith("tavily", {});
    const site = await siteWith("tavily", "", 307, { location: other.server.url });
    expect((await searchWeb(site, "a", never)).error).toContain("redirected");
    expect(other.server.requests).toEqual([]);
  });

  test("is not sent to another origin than it was entered for", async () => {
    const site = await siteWith("tavily", {});
    await site.store.vault.set("search:tavily", "key-2", "https://api.tavily.com");
    await saveSetting(site.store, webChoices, {
      service: { kind: "tavily", url: site.server.url },
    });
    expect((await searchWeb(site, "a", never)).error).toContain("needs a key");
    expect(site.server.requests).toEqual([]);
  });
});

test("an address is stored only if a search there works", async () => {
  const site = await siteWith("searxng", { results: [] });
  const choose = (url) => chooseService(site, { kind: "searxng", url, key: "" }, never);
  expect((await choose("")).error).toContain("Enter the address");
  expect((await choose(await stoppedServerUrl())).error).toContain("could not be reached");
  expect(await site.store.read.setting(webChoices)).toEqual({});
  await choose(` ${new URL(site.server.url).host}/searx/search?q=a `);
  expect((await site.store.read.setting(webChoices)).service.url).toBe(`${site.server.url}/searx`);
});

test.each([
  [{ Kind: "SearXNG", URL: "/searx" }, { kind: "searxng", url: "/searx" }, undefined],
  [{ kind: "tavily", api_key: "k" }, { kind: "tavily", apiKey: "k" }, undefined],
  [{ kind: "searxng" }, undefined, "needs a “url”"],
  [{ kind: "brave" }, undefined, "one of exa, searxng, tavily, firecrawl"],
  ["exa", undefined, "needs a “kind”"],
])("config.json's webSearch %j is read or reported", (webSearch, service, problem) => {
  const config = readConfig({ webSearch }, []);
  expect(config.webSearch).toEqual(service);
  expect(config.problems).toEqual(problem ? [expect.stringContaining(problem)] : []);
});
