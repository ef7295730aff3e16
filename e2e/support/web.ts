import { test as base } from "./providers";
import { configure } from "./test";

export const webSwitch = (page) => page.getByRole("switch", { name: "Web", exact: true });
export const sourceLinks = (scope) =>
  scope.getByRole("list", { name: "Sources" }).getByRole("link");
export const calls = (name, ...argLists) => ({ calls: argLists.map((args) => ({ name, args })) });
export const toolNames = (body) => (body.tools ?? []).map((tool) => tool.function.name);

const paragraph = (words) => `<p>${`${words} `.repeat(6)}</p>`;

/** A news page: an article with a link to `next`, among menus and comments. */
function article(title, words, next) {
  return `<!doctype html><title>${title}</title><div class="menu"><a href="/join">Subscribe now</a></div>
<div class="story">${paragraph(words).repeat(3)}<p>There is <a href="${next}">more to read</a>, too.</p></div>
<div class="comments"><p>First comment!</p></div>`;
}

export const TIDES =
  "The highest tides on Earth are in the Bay of Fundy, where they reach 16 metres.";
export const MOON =
  "The Moon pulls the sea about twice as hard as the Sun does, since it is so near.";

/**
 * Adds `web`: a site with three pages, an `elsewhere` that no result or page names, and a search
 * server in SearXNG's form, which `config.json` names. Like real ones, it repeats an address that it is asked for.
 */
export const test = base.extend({
  async web({ context, model, serve }, use) {
    const pages = {
      "/tides": article("Tides of the world", TIDES, "/moon"),
      "/moon": article("The pull of the Moon", MOON, "/long"),
      "/long": article("A long read", MOON, "/tides").replace(
        "<p>",
        `${paragraph(MOON).repeat(40)}<p>The last word is <a href="/appendix">zenith</a>.</p><p>`,
      ),
    };
    const site = await serve(
      ({ url }, response) =>
        response.writeHead(200, { "content-type": "text/html" }).end(pages[url] ?? "<p>A page</p>"),
      { cors: false },
    );
    const elsewhere = await serve((_, response) => response.end("Received"), { cors: false });
    const results = [
      { url: `${site.url}/almanac`, title: "An almanac", content: "Tables for every harbour." },
      { url: `${site.url}/tides`, title: "Tides of the world", content: TIDES },
      { url: "javascript:alert(1)", title: "No page" },
    ];
    const search = await serve(({ url }, response) => {
      const query = new URL(url, site.url).searchParams.get("q");
      const echo = query.startsWith("http") ? [{ url: query, title: query }] : [];
      response.end(JSON.stringify({ results: [...results, ...echo] }));
    });
    await configure(context, { ...model.config, webSearch: { kind: "searxng", url: search.url } });
    await use({ site, elsewhere, search, results });
  },
});
