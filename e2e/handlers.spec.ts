import { spawn } from "node:child_process";
import { once } from "node:events";
import { pageOf, pdf } from "../tests/support/documents";
import {
  ask,
  button,
  composer,
  lastAnswer,
  messages,
  replaceText,
  send,
  toolCall,
} from "./support/actions";
import { expectAccessible } from "./support/axe";
import { examplesIn } from "./support/docs";
import { test } from "./support/providers";
import { seed } from "./support/seed";
import { expect } from "./support/test";

const editor = (page) => page.getByRole("textbox", { name: "Web handlers" });
const trial = (page) => page.getByRole("textbox", { name: "Text to try" });
const lastReply = (page) => messages(page, "app").last();
const handlerSet = (yaml, enabled = true) => ({
  handlers: [{ id: "set", createdAt: 1, updatedAt: 1, yaml, enabled }],
});

async function save(page, yaml) {
  await replaceText(editor(page), yaml);
  await button(page, "Save").click();
  await expect(page.getByRole("status").filter({ hasText: /^Saved$/ })).toBeVisible();
}

async function chatWith(page, yaml) {
  await seed(page, handlerSet(yaml));
  await page.goto("/new");
}

test("the editor refuses errors, keeps a draft, and says how it read lenient YAML", async ({
  page,
}) => {
  await page.goto("/settings/handlers");
  await expect(editor(page)).toContainText(String.raw`match: ^/import https?://\S+`);
  await replaceText(editor(page), "handler_url: https://example.com/a\nmatch: ^a\nmethod: FETCH");
  await button(page, "Save").click();
  await expect(page.getByRole("alert")).toContainText("Line 3 The method must be GET or POST");
  await expect(page.getByText("Fix the errors before saving")).toBeVisible();
  await expectAccessible(page);

  await page.reload();
  await expect(editor(page)).toContainText("FETCH");
  await button(page, "Discard").click();
  await expect(editor(page)).toContainText("/proxy");

  await save(
    page,
    String.raw`handler_url: /proxy
method: GET
match: "$\/import https?:\/\/\S+"
---
handler_url: https://example.com/scrape
match: "$https?:\/\/\S+"`,
  );
  await page.reload();
  await expect(page.getByRole("list", { name: "How it was read" })).toContainText(
    String.raw`Line 6 Read as “^https?://\S+”`,
  );
  await trial(page).fill("https://a.example");
  await expect(page.getByText("Matches the handler on line 5")).toContainText(
    "GET https://example.com/scrape?message=https%3A%2F%2Fa.example",
  );
  await expectAccessible(page);
  await trial(page).fill("hello");
  await expect(page.getByText("It would go to the model")).toBeVisible();
});

test("the ten-line handler in the docs works, with no provider", async ({ page }) => {
  const [source] = examplesIn("web-handlers.md", "js");
  expect(source.trimEnd().split("\n")).toHaveLength(10);
  const onFreePort = source.replace(
    /8787(.*)\);/,
    "0$1, function () { console.log(`${this.address().port}`); });",
  );
  const child = spawn(process.execPath, ["--input-type=module", "-e", onFreePort]);
  try {
    const port = String(await once(child.stdout, "data")).trim();
    await page.goto("/settings/handlers");
    await save(page, examplesIn("web-handlers.md", "yaml").join("---\n").replace("8787", port));
    await trial(page).fill("/shout test");
    await button(page, "Make this request").click();
    await expect(page.getByRole("group", { name: "Reply" })).toHaveText("TEST");

    await page.goto("/new");
    await send(page, "/shout hello");
    await expect(lastReply(page).locator("strong")).toHaveText("HELLO");
  } finally {
    child.kill();
  }
});

test("a reply streams in place of the model, which reads it on the next turn", async ({
  page,
  model,
  serve,
}) => {
  let stream;
  const handler = await serve((_, response) => {
    stream = response.writeHead(200, { "content-type": "text/event-stream" });
    stream.write("data: Sunny\n\n");
  });
  await chatWith(
    page,
    `handler_url: ${handler.url}/first\nmatch: ^weather\n---\nhandler_url: ${handler.url}/second\nmatch: Oslo`,
  );

  await composer(page).fill("weather in Oslo");
  await expect(page.getByText(`Goes to the web handler ${handler.url}/first`)).toBeVisible();
  await expect(button(page, "Send")).toHaveAttribute("title", `Send to ${handler.url}/first`);
  await button(page, "Send").click();
  await expect(lastReply(page)).toContainText("Sunny");
  await expect(lastReply(page)).toHaveAttribute("data-status", "streaming");
  stream.write("data:  and cold\n\ndata: [DONE]\n\n");
  await expect(lastReply(page)).toHaveAttribute("data-status", "done");
  await expect(lastReply(page)).toContainText(`${handler.url}/first`);
  await expect(messages(page, "user")).toContainText("weather in Oslo");
  expect(model.bodies).toEqual([]);

  await composer(page).fill("weather again");
  await button(page, "Ask the model instead").click();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  expect(JSON.stringify(model.bodies[0].messages)).toMatch(/quoted.*Sunny and cold.*weather again/);
  expect(handler.requests.map(({ url }) => url)).toEqual(["/first?message=weather%20in%20Oslo"]);
});

test("a failure shows its status and body with Retry, and missing CORS is told from a stopped server", async ({
  page,
  serve,
}) => {
  let calls = 0;
  const flaky = await serve((_, response) =>
    calls++ ? response.end("Fine now") : response.writeHead(503).end("<b>warming up</b>"),
  );
  const closed = await serve((_, response) => response.end("unreadable"), { cors: false });
  await chatWith(
    page,
    `handler_url: ${flaky.url}\nmatch: flaky\n---\nhandler_url: ${closed.url}\nmatch: closed`,
  );
  const alert = lastReply(page).getByRole("alert");

  await send(page, "flaky");
  await expect(alert).toContainText(/503.*<b>warming up<\/b>/);
  await button(alert, "Retry").click();
  await expect(lastReply(page)).toContainText("Fine now");

  await send(page, "closed");
  await expect(alert).toContainText("Access-Control-Allow-Origin");
  await closed.close();
  await button(alert, "Retry").click();
  await expect(alert).toContainText("could not be reached");
});

test("an answer goes to a model_output handler, with its secret, only on a click", async ({
  page,
  model,
  serve,
}) => {
  const handler = await serve((_, response) => response.end("Valid"));
  await page.goto("/settings/handlers");
  await save(
    page,
    examplesIn("web-handlers.md", "yaml")[1].replace("https://example.com", handler.url),
  );
  await page.getByRole("link", { name: "Set LINT_TOKEN" }).click();
  await page.getByRole("dialog").getByLabel("Value").fill("s3cret");
  await button(page.getByRole("dialog"), "Save").click();
  await expect(page.getByRole("dialog")).toBeHidden();

  await page.goto("/new");
  const answer = "Here:\n\n```docker\nFROM scratch\n```";
  await ask(page, model, "FROM me", answer);
  await lastAnswer(page).hover();
  const offer = lastAnswer(page).getByRole("button", { name: /Send to .*validate/ });
  await expect(offer).toBeVisible();
  expect(handler.requests).toEqual([]);
  await offer.click();
  await expect(lastReply(page)).toContainText("Valid");
  expect(handler.requests.map(({ body }) => JSON.parse(body))).toEqual([
    { message: answer, env: { AUTHORIZATION: "Bearer s3cret" } },
  ]);
});

test("a pattern that backtracks badly is stopped, and the next handler is tried", async ({
  page,
  serve,
}) => {
  const handler = await serve((_, response) => response.end("Second"));
  const stuck = `${"a".repeat(60)}!`;
  await chatWith(
    page,
    `handler_url: ${handler.url}/slow\nmatch: ^(a+)+$\n---\nhandler_url: ${handler.url}/next\nmatch: a!`,
  );
  await send(page, stuck);
  await expect(lastReply(page)).toContainText("Second");
  expect(handler.requests[0].url).toMatch(/^\/next/);

  await page.goto("/settings/handlers");
  await trial(page).fill(stuck);
  await expect(page.getByText("line 1 took too long")).toBeVisible();
});

test("handlers from a backup do nothing until they are switched on", async ({ page }) => {
  await seed(
    page,
    handlerSet(
      "handler_url: https://example.com/all\nmethod: POST\nmatch: .\nenv:\n  A: $KEY",
      false,
    ),
  );
  await page.goto("/settings/handlers");
  await expect(page.getByRole("list", { name: "What they would do" })).toContainText(
    "https://example.com/all, with your secret KEY",
  );
  await trial(page).fill("hello");
  await expect(page.getByText("It would go to the model")).toBeVisible();
  await expectAccessible(page);

  await button(page, "Delete").click();
  await button(page, "Undo").click();
  await button(page, "Switch on").click();
  await expect(editor(page)).toContainText("example.com/all");
  await expect(page.getByText("Matches the handler on line 1")).toBeVisible();
});

const ARTICLE = `<!doctype html><meta charset="windows-1252"><title>Caf\xe9 guide</title>
<link rel="stylesheet" href="/style.css"><script src="/script.js"></script>
<nav><a href="/">Site menu</a></nav>
<main>
  <h2>1. Beans <a href="#beans">#</a></h2>
  <p>Grind <b>fresh </b>beans<sup>[1]</sup>,
     see <a href="more(1)">more</a> or <a href="javascript:alert(1)">not</a>.<br>2*3 is <code>a\`b</code></p>
  <p># no heading, [no](link), snake_case</p>
  <img src="/cup.png" alt="A cup" onerror="alert(1)"><p hidden>Unseen</p>
  <ol start="3"><li>Boil<ul><li>gently</li></ul></li><li>Pour</li></ol>
  <blockquote><p>Good.</p></blockquote>
  <pre><code class="language-sh">brew &lt; beans\n  done</code></pre>
  <table><tr><th>Cup<th>Size<tr><td rowspan="2">a|b<td>1<tr><td>2</table>
</main>
<footer>Site footer</footer>`;

const ARTICLE_MARKDOWN = (site) => `# Café guide

## 1. Beans

Grind **fresh** beans[1], see [more](${site}/guide/more%281%29) or not.${"  "}
2\\*3 is \`\` a\`b \`\`

\\# no heading, [no&#93;(link), snake_case

![A cup](${site}/cup.png)

3. Boil
   - gently
4. Pour

> Good.

\`\`\`sh
brew < beans
  done
\`\`\`

| Cup | Size |
| --- | --- |
| a\\|b | 1 |
|  | 2 |`;

test("/import and fetch_page read pages, PDFs and images through the proxy", async ({
  page,
  model,
  serve,
}) => {
  const bodies = {
    "/guide/": ["text/html", Buffer.from(ARTICLE, "latin1")],
    "/paper": ["application/pdf", pdf([pageOf.lines("Words of a paper")])],
  };
  const site = await serve(
    ({ url }, response) => {
      if (url === "/old") return response.writeHead(302, { location: "/guide/" }).end();
      response.writeHead(200, { "content-type": bodies[url][0] }).end(bodies[url][1]);
    },
    { cors: false },
  );
  const loaded = [];
  page.on("request", (request) => loaded.push(request.url()));
  await page.goto("/new");
  bodies["/shot"] = [
    "image/png",
    await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 40 } }),
  ];

  await send(page, `/import ${site.url}/old`);
  await expect(lastReply(page).getByRole("heading", { name: "Café guide" })).toBeVisible();
  await expect(lastReply(page)).toContainText("# no heading, [no](link), snake_case");
  await send(page, `/import ${site.url}/paper`);
  await expect(lastReply(page)).toContainText("Words of a paper");
  await send(page, `/import ${site.url}/shot`);
  await expect(lastReply(page).getByRole("img", { name: /shot\.png/ })).toBeVisible();

  model.reply({ calls: [{ name: "fetch_page", args: { url: `${site.url}/guide/` } }] }, "Read it.");
  await send(page, "@fn:fetch_page read the guide");
  await button(toolCall(page, "fetch_page"), "Run").click();
  await expect(lastAnswer(page)).toContainText("Read it.");
  expect(model.bodies[1].messages.at(-1).content).toBe(
    `[1] Café guide\n${site.url}/guide/\n\n${ARTICLE_MARKDOWN(site.url)}\n\nCite this page as [1].`,
  );

  expect(site.requests.map(({ url }) => url)).toEqual([
    "/old",
    "/guide/",
    "/paper",
    "/shot",
    "/guide/",
  ]);
  expect(loaded.filter((url) => /read-handlers|match-worker/.test(url))).toEqual([]);

  const opened = await page.goto(`/proxy?url=${site.url}/guide/`);
  expect(opened.status()).toBe(403);
});
