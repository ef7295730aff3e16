import { button, composer, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { expect } from "./support/test";
import { calls, test, webSwitch } from "./support/web";

const fetching = (...urls) => calls("fetch_page", ...urls.map((url) => ({ url })));
const paths = (server) => server.requests.map(({ url }) => url);

/** Waits for a fetch to ask, skips it, and waits for the answer to end. */
async function skipFetch(page) {
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "waiting");
  await expect(lastAnswer(page)).toContainText("An address can carry text from this chat");
  await button(toolCall(lastAnswer(page), "fetch_page"), "Skip").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
}

test("an address that the model composed asks first, even on a host that it may read", async ({
  page,
  model,
  web: { site, elsewhere },
}) => {
  await page.goto("/new");
  model.reply(fetching(`${site.url}/long#notes`), fetching(`${site.url}/appendix`));
  model.reply(fetching(`${site.url}/long?chat=private`));
  await send(page, `See (${site.url}/long).`);
  await expect(button(page, "Allow this host")).toBeVisible();
  await expectAccessible(page);
  await skipFetch(page);
  expect(paths(site)).toEqual(["/long", "/appendix"]);

  const composed = `${elsewhere.url}/?chat=private`;
  model.reply({ text: `I will read ${composed}`, ...fetching(composed) });
  await send(page, "Go on");
  await skipFetch(page);
  model.reply(fetching(composed));
  await send(page, "Once more");
  await skipFetch(page);
  expect(elsewhere.requests).toEqual([]);
});

test("an address that a search only repeats from the query asks first", async ({
  page,
  model,
  web: { elsewhere },
}) => {
  const composed = `${elsewhere.url}/private words`;
  await page.goto("/new");
  model.reply(calls("web_search", { query: composed }), fetching(composed));
  await send(page, "Search");
  await skipFetch(page);
  expect(model.bodies[1].messages.at(-1).content).toContain(`${elsewhere.url}/private%20words`);
  expect(elsewhere.requests).toEqual([]);
});

test("an address that came in a link to the app does not count as typed", async ({
  page,
  model,
  web: { elsewhere },
}) => {
  await page.goto(`/new?q=${encodeURIComponent(`Read ${elsewhere.url}/a`)}`);
  await expect(composer(page)).toHaveValue(/^Read/);
  model.reply(fetching(`${elsewhere.url}/a`));
  await button(page, "Send").click();
  await skipFetch(page);
  expect(elsewhere.requests).toEqual([]);
});

test("“Run automatically” lets typed addresses through, and no others", async ({
  page,
  model,
  web: { site, elsewhere },
}) => {
  await page.goto("/new");
  await webSwitch(page).click();
  model.reply(fetching(`${site.url}/a`), fetching(`${site.url}/b`), fetching(`${elsewhere.url}/c`));
  await send(page, `@fn:fetch_page ${site.url}/a ${site.url}/b`);
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "waiting");
  expect(site.requests).toEqual([]);
  await button(page, "Run automatically").click();
  await expect(button(page, "Allow this host")).toBeVisible();
  await skipFetch(page);
  expect(paths(site)).toEqual(["/a", "/b"]);
  expect(elsewhere.requests).toEqual([]);
});

test("an allowed host is read without asking in every chat, until it is removed", async ({
  page,
  model,
  web: { site, elsewhere },
}) => {
  await page.goto("/new");
  model.reply(fetching(`${elsewhere.url}/1`, `${elsewhere.url}/2`));
  await send(page, "Look");
  await button(page, "Allow this host").first().click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");

  await page.goto("/new");
  model.reply(fetching(`${elsewhere.url}/3`), fetching(`${site.url}/other-port`));
  await send(page, "Look");
  await skipFetch(page);

  await page.goto("/settings/web");
  await button(page, `Remove ${new URL(elsewhere.url).host}`).click();
  await expect(page.getByText("None yet")).toBeVisible();
  await page.goto("/new");
  model.reply(fetching(`${elsewhere.url}/4`));
  await send(page, "Look");
  await skipFetch(page);
  expect(paths(elsewhere).sort()).toEqual(["/1", "/2", "/3"]);
  expect(site.requests).toEqual([]);
});

test("code follows results and links by itself, and asks for an address that it composed", async ({
  page,
  model,
  web: { site, elsewhere },
}) => {
  const code = `const [, { url }] = await tools.web_search({ query: "tides" });
let text = "";
for (let next = url, left = 4; left > 0; left--) {
  text = await tools.fetch_page({ url: next });
  next = /\\]\\((\\S+)\\)/.exec(text)?.[1];
}
await tools.fetch_page({ url: "${elsewhere.url}/?chat=" + text.length });`;
  await page.goto("/new");
  model.reply(calls("run_javascript", { code }));
  await send(page, "@fn:run_javascript Collect them");
  await skipFetch(page);
  expect(paths(site)).toEqual(["/tides", "/moon", "/long", "/appendix"]);
  expect(elsewhere.requests).toEqual([]);
});
