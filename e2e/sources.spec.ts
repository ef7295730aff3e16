import { readFileSync } from "node:fs";
import { corpusPath, hasCorpus } from "../tests/support/corpus";
import { ask, button, lastAnswer, PHONE, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { provider } from "./support/providers";
import { configure, expect } from "./support/test";
import { calls, sourceLinks, test, TIDES } from "./support/web";

const mark = (page) => page.getByRole("link", { name: "Source 1: Tides of the world" });

async function citedAnswer(page, model, text = "They are in **Fundy** [2].") {
  await page.goto("/new");
  model.reply(calls("web_search", { query: "tides" }), text);
  await send(page, "Where?");
  await expect(sourceLinks(page)).toHaveCount(1);
}

test("a mark shows its title and passage on hover and on focus, and nothing is fetched for it", async ({
  page,
  model,
  web,
}) => {
  await citedAnswer(page, model);
  const card = page.getByRole("tooltip");
  await mark(page).hover();
  await expect(card).toContainText(TIDES);
  await expectAccessible(page);
  await page.mouse.move(0, 0);
  await expect(card).toBeHidden();

  await sourceLinks(page).focus();
  await page.keyboard.press("Shift+Tab");
  await expect(card).toContainText("Tides of the world");
  await page.keyboard.press("Escape");
  await expect(card).toBeHidden();
  await expect(mark(page)).toHaveAttribute("href", `${web.site.url}/tides`);
  expect(web.site.requests).toEqual([]);
});

test.describe(() => {
  test.use(PHONE);
  test("a tap shows the card, and stays on the page", async ({ page, context, model, web }) => {
    await citedAnswer(page, model);
    await mark(page).tap();
    const card = page.getByRole("tooltip");
    await expect(card).toBeInViewport({ ratio: 1 });
    await expect(card.getByRole("link")).toHaveAttribute("href", `${web.site.url}/tides`);
    expect(context.pages()).toHaveLength(1);
  });
});

test("a number is a mark while the answer streams, and stays one when its code is edited", async ({
  page,
  model,
  web,
}) => {
  await page.goto("/new");
  model.reply(calls("web_search", { query: "tides" }));
  const held = model.hold();
  await send(page, "Where?");
  const stream = await held.stream;
  stream.text("In Fundy [");
  stream.text("2]. Try:\n\n```js\nheights[2]\n```\n");
  await expect(mark(page)).toHaveAttribute("href", `${web.site.url}/tides`);
  held.end();
  await expect(sourceLinks(page)).toHaveCount(1);

  await button(lastAnswer(page), "Edit code").click();
  await lastAnswer(page).getByRole("textbox").fill("depths[2]");
  await button(lastAnswer(page), "Save").click();
  await expect(lastAnswer(page)).toContainText("2/2");
  await expect(lastAnswer(page)).toContainText(/In Fundy\[1\]\. Try:.*depths\[2\]/);
});

test("sources survive a copy, a link, the exports and search", async ({
  page,
  context,
  model,
  web,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await citedAnswer(page, model);
  const listed = `They are in **Fundy**[1].\n\nSources:\n\n1. [Tides of the world](${web.site.url}/tides)`;
  await button(lastAnswer(page), "Copy").click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(listed);

  async function exported(format) {
    await button(page.getByRole("main"), "Chat options").click();
    await page.getByRole("menuitem", { name: /^Export/ }).click();
    await page.getByRole("radio", { name: format }).check();
    return downloadFrom(button(page, "Download"));
  }
  expect((await exported("Markdown")).buffer.toString()).toContain(listed);
  expect((await exported("JSON")).buffer.toString()).toContain('"citations"');
  const other = await context.newPage();
  await other.setContent((await exported("HTML")).buffer.toString());
  await expect(other.getByRole("link", { name: "[1]" })).toHaveAttribute("title", RegExp(TIDES));
  await expect(sourceLinks(other)).toHaveText(["Tides of the world"]);

  await button(page, "Share").click();
  const link = page.getByRole("textbox", { name: "Share link" });
  await expect(link).toHaveValue(/#/);
  await other.goto(await link.inputValue());
  await mark(other).hover();
  await expect(other.getByRole("tooltip")).toContainText(TIDES);
  await expect(sourceLinks(other)).toHaveCount(1);

  await other.goto("/s?q=metres");
  await expect(other.getByRole("list", { name: "Search results" })).toContainText("Where?");
});

test("a provider that searches is asked to, in place of the service, unless the user says otherwise", async ({
  page,
  context,
  model,
  web,
}) => {
  const providers = model.config.providers.map((provider) => ({
    ...provider,
    preset: "openrouter",
  }));
  await configure(context, {
    ...model.config,
    providers,
    webSearch: { kind: "searxng", url: web.search.url },
  });
  const kinds = () => model.bodies.at(-1).tools.map((tool) => tool.function?.name ?? tool.type);
  await page.goto("/new");
  await expect(page.getByText("Mock searches for this model")).toBeVisible();
  await ask(page, model, "Where?", (stream) => {
    const citation = {
      url: `${web.site.url}/tides`,
      title: "Tides of the world",
      start_index: 0,
      end_index: 9,
    };
    stream.text("In Fundy. Really.");
    stream.delta({ annotations: [{ type: "url_citation", url_citation: citation }] });
  });
  await expect(lastAnswer(page)).toContainText("In Fundy.[1] Really.");
  expect(kinds().sort()).toEqual(["fetch_page", "openrouter:web_search", "read_file"]);

  await page.goto("/settings/web");
  await page.getByRole("switch", { name: "Use this service for every model" }).check();
  await page.getByRole("link", { name: "Where?" }).click();
  await expect(page.getByText(/SearXNG at .* will see the queries/)).toBeVisible();
  await ask(page, model, "Again");
  expect(kinds().sort()).toEqual(["fetch_page", "read_file", "web_search"]);
});

test("every source of the recorded searches is a link under its answer", async ({
  page,
  context,
  serve,
}) => {
  test.skip(!hasCorpus, "WHITTLE_CORPUS is not set");
  const read = (name) => readFileSync(corpusPath("wire-2", name));
  const searches = JSON.parse(read("manifest.json")).streams.filter(
    (one) => one.expect.citations?.length,
  );
  expect(searches.length).toBeGreaterThan(0);
  for (const { file, protocol, expect: expected } of searches) {
    const server = await serve(({ method }, response) =>
      method === "GET"
        ? response.end("{}")
        : response.writeHead(200, { "content-type": "text/event-stream" }).end(read(file)),
    );
    const providers = [provider("recorded", server.url, { protocol, apiKey: "key" })];
    await configure(context, { providers, defaultModel: "recorded/m", autoTitle: false });
    await page.goto("/new");
    await send(page, "Search");
    await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
    const links = await sourceLinks(page).evaluateAll((all) => all.map(({ href }) => href));
    expect(links.sort(), file).toEqual(expected.citations.map((url) => new URL(url).href).sort());
    await expect(lastAnswer(page), file).not.toContainText("\ufdd0");
  }
});
