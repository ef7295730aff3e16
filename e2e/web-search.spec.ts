import { ask, button, lastAnswer, messages, send } from "./support/actions";

import { parse } from "yaml";
import { pageOf, pdf } from "../tests/support/documents";
import { expectAccessible } from "./support/axe";
import { examplesIn } from "./support/docs";
import { storedText } from "./support/providers";
import { hasSearx, startSearx } from "./support/searx";
import { configure, expect } from "./support/test";
import { calls, MOON, sourceLinks, test, TIDES, toolNames, webSwitch } from "./support/web";

const lastResult = (body) => body.messages.at(-1).content;

/** The model searches, reads the result about tides and the page that it links to, and cites both. */
async function searchReadAndCite(page, model, { site }) {
  const numberOf = (body) => /Cite this page as (\[\d+\])/.exec(lastResult(body))[1];
  model.reply(
    calls("web_search", { query: "highest tides" }),
    (stream, body) => stream.call("fetch_page", { url: /\S+\/tides/.exec(lastResult(body))[0] }),
    (stream, body) =>
      stream.call("fetch_page", { url: /read\]\((\S+)\)/.exec(lastResult(body))[1] }),
    (stream, body) =>
      stream.text(`In Fundy ${numberOf(model.bodies.at(-2))}. The Moon does it ${numberOf(body)}.`),
  );
  await send(page, "Where are the highest tides?");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  await expect(lastAnswer(page)).toContainText("In Fundy[1]. The Moon does it[2].");
  await expect(sourceLinks(page)).toHaveText([/Tides of the world/, /The pull of the Moon/]);
  await expect(sourceLinks(page).last()).toHaveAttribute("href", `${site.url}/moon`);
  expect(site.requests.map(({ url }) => url)).toEqual(["/tides", "/moon"]);
  expect(lastResult(model.bodies.at(-1))).toContain(MOON);
  expect(lastResult(model.bodies.at(-1))).not.toMatch(/Subscribe|First comment/);
}

test("with a service in config.json, a local model searches, reads and cites with no click", async ({
  page,
  model,
  web,
}) => {
  await page.goto("/new");
  await expect(webSwitch(page)).toBeChecked();
  const note = page.getByText(`SearXNG at ${new URL(web.search.url).host} will see the queries`);
  await expect(note).toBeVisible();
  await searchReadAndCite(page, model, web);
  await expect(note).toBeHidden();
  expect(lastResult(model.bodies[1])).not.toContain("javascript:");

  await ask(page, model, "And the almanac?", "It has tables [1].");
  await expect(sourceLinks(lastAnswer(page))).toHaveText([/An almanac/]);

  await webSwitch(page).click();
  await expect(webSwitch(page)).not.toBeChecked();
  await ask(page, model, "Thanks");
  expect(toolNames(model.bodies.at(-1))).not.toContain("web_search");
  await page.reload();
  await expect(messages(page)).toHaveCount(6);
  await expect(webSwitch(page)).not.toBeChecked();
});

test("Debian's searx, set up as the docs say, is chosen from the switch", async ({
  page,
  context,
  model,
  serve,
  web,
}) => {
  test.skip(!hasSearx, "searx is not installed");
  const hits = web.results
    .slice(0, 2)
    .map(({ url, title, content }) => ({ link: url, name: title, words: content }));
  const engine = await serve((_, response) => response.end(JSON.stringify({ hits })));
  await configure(context, model.config);
  await page.goto("/new");
  const [example] = examplesIn("web.md", "yaml");
  const own = example.replace("https://chat.example.com", new URL(page.url()).origin);
  const searx = await startSearx(engine.url, parse(own).server.default_http_headers);
  try {
    await webSwitch(page).click();
    await page.getByRole("radio", { name: "SearXNG" }).check();
    await page.getByLabel("Address").fill(`${searx.url}/search?q=x`);
    await button(page, "Turn on").click();
    await expect(webSwitch(page)).toBeChecked();
    await searchReadAndCite(page, model, web);
    expect(engine.requests.at(-1).url).toBe("/?q=highest+tides");
  } finally {
    searx.close();
  }
});

test("a service is stored only once it works, and its key is never stored in the clear", async ({
  page,
  context,
  model,
  serve,
}) => {
  const closed = await serve((_, response) => response.end("{}"), { cors: false });
  const keys = [];
  await context.route("https://api.tavily.com/**", (route) => {
    keys.push(route.request().headers().authorization);
    return keys.at(-1) === "Bearer tvly-right"
      ? route.fulfill({
          json: { results: [{ url: "https://a.example/", title: "A", content: "Aa" }] },
        })
      : route.fulfill({
          status: 401,
          json: { detail: { error: "Unauthorized: invalid API key." } },
        });
  });
  await page.goto("/new");
  await webSwitch(page).click();
  const dialog = page.getByRole("dialog", { name: "Choose a search service" });
  await expect(dialog).toContainText("Exa will see the queries");
  await dialog.getByRole("radio", { name: "SearXNG" }).check();
  await dialog.getByLabel("Address").fill(closed.url);
  await button(dialog, "Turn on").click();
  await expect(dialog.getByRole("alert")).toContainText(/CORS.*default_http_headers/);
  await expectAccessible(page);
  await button(dialog, "Cancel").click();
  await expect(webSwitch(page)).not.toBeChecked();

  await webSwitch(page).click();
  await dialog.getByRole("radio", { name: "Tavily" }).check();
  await dialog.getByLabel("API key").fill("tvly-wrong");
  await button(dialog, "Turn on").click();
  await expect(dialog.getByRole("alert")).toContainText(
    "Tavily answered 401 (Unauthorized: invalid API key.)",
  );
  await dialog.getByLabel("API key").fill(" tvly-right ");
  await button(dialog, "Turn on").click();
  await expect(webSwitch(page)).toBeChecked();

  await page.reload();
  model.reply(calls("web_search", { query: "a" }), "Aa [1]");
  await send(page, "Look it up");
  await expect(sourceLinks(page)).toHaveText([/a\.example/]);
  expect(keys).toEqual(["Bearer tvly-wrong", "Bearer tvly-right", "Bearer tvly-right"]);
  expect(await storedText(page)).not.toContain("tvly-right");

  await page.goto("/settings/web");
  await button(page, "Remove").click();
  await expect(page.getByText("No service yet")).toBeVisible();
  await expectAccessible(page);
  await page.goto("/new");
  await expect(page.getByText("cannot search by itself")).toBeVisible();
});

test("a long page goes to the workspace, where the model reads on, and a PDF gives its text", async ({
  page,
  model,
  serve,
  web,
}) => {
  const papers = await serve((_, response) =>
    response.end(pdf([pageOf.lines("Words of a paper")])),
  );
  model.reply(
    calls("fetch_page", { url: `${web.site.url}/long` }),
    (stream, body) => {
      const [, from, name] = /as far as line (\d+).* file "(.*)"/.exec(lastResult(body));
      stream.call("read_file", { name, from: Number(from) });
    },
    calls("fetch_page", { url: `${papers.url}/paper` }),
    "Done",
  );
  await page.goto("/new");
  await send(page, `Read ${web.site.url}/long and ${papers.url}/paper.`);
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  const [start, rest, paper] = model.bodies.slice(1).map(lastResult);
  expect(start.length).toBeLessThan(13_000);
  expect(start).not.toContain("zenith");
  expect(rest).toContain("zenith");
  expect(paper).toContain("Words of a paper");
});

test("on a host with no proxy, the chosen service reads a page that the browser cannot", async ({
  page,
  context,
  model,
  serve,
}) => {
  const service = await serve(({ body }, response) => {
    const data = {
      markdown: `${TIDES} From ${JSON.parse(body).url}`,
      metadata: { title: "Tides" },
    };
    response.end(JSON.stringify({ success: true, data }));
  });
  await configure(context, {
    ...model.config,
    webSearch: { kind: "firecrawl", url: service.url, apiKey: "fc-1" },
  });
  await context.route("**/proxy?*", (route) => route.fulfill({ status: 404, body: "Not found" }));
  await context.route(/^https:\/\/(news\.example|printer\.local)\//, (route) => route.abort());
  await page.goto("/new");

  await send(page, "/import https://news.example/a");
  await expect(messages(page, "app").last().getByRole("heading", { name: "Tides" })).toBeVisible();
  await send(page, "/import https://printer.local/status");
  await expect(messages(page, "app").last().getByRole("alert")).toContainText("out of reach");
  model.reply(calls("fetch_page", { url: "https://news.example/b" }), "Read");
  await send(page, "And news.example/b?");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  expect(lastResult(model.bodies[1])).toContain(`${TIDES} From https://news.example/b`);
  expect(service.requests.map(({ body }) => JSON.parse(body).url)).toEqual([
    "https://news.example/a",
    "https://news.example/b",
  ]);
});
