import { readFile } from "node:fs/promises";
import { loopbackServer } from "../tests/support/loopback";
import { ask, button, lastAnswer, messages, PHONE, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chatRecords, seed } from "./support/seed";
import { expect, test } from "./support/test";

const fence = (info, code) => `\`\`\`${info}\n${code}\n\`\`\``;
const rows = (count) =>
  Array.from({ length: count }, (_, n) => `| ${n} | row **${n}** |`).join("\n");
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"><text y="20">Dot</text></svg>';

const TOUR = [
  "## Tour",
  "Tea is **$2.50** and cake is $4, so $x^2$ is irrelevant. **提示：**先保存文件。",
  "Let \\(a=3\\).\n\n\\[\nb\n=\na^2\n\\]",
  `1. Copy:\n   ${fence("sh", 'cp "$1" "$2"').replaceAll("\n", "\n   ")}\n2. Then [see](https://example.com) or [tools](/f).`,
  "- [x] about ~2 km or ~9 km\n- [ ] List<T>",
  fence(
    "ts",
    `/* a\n b */\n${"const long = 'a line that is much too wide for the screen of any phone';\n".repeat(30)}`,
  ),
  `| n | text |\n|--:|---|\n${rows(30)}`,
  "> [!TIP]\n> The end.",
].join("\n\n");

async function open(page, ...answers) {
  const records = chatRecords(answers.flatMap((answer) => ["Show me", answer]));
  await seed(page, records);
  await page.goto(`/c/${records.chats[0].id}`);
  return lastAnswer(page);
}

const bodyOf = (answer) => answer.locator("div[dir]:has(> div > h2)");

test("an answer that streams in pieces ends as the same page as the whole text", async ({
  page,
  model,
}) => {
  await page.goto("/new");
  const held = model.hold();
  await send(page, "Show me");
  const stream = await held.stream;
  const answer = lastAnswer(page);
  let sent = 0;
  for (const [upTo, shown] of [
    ["**$2.5", answer.locator("strong", { hasText: "$2.5" })],
    ['cp "$1', answer.locator("li pre", { hasText: 'cp "$1' })],
    ["[see](https://exa", answer.getByText("Then see", { exact: true })],
    ["/* a\n b", answer.locator(".tok-comment", { hasText: "b" })],
    ["| 27 | row **2", answer.getByRole("cell", { name: "27", exact: true })],
  ]) {
    const end = TOUR.indexOf(upTo) + upTo.length;
    for (const letter of TOUR.slice(sent, end)) stream.text(letter);
    sent = end;
    await expect(shown).toBeVisible();
    await expect(answer).not.toContainText(/\*\*|```|\]\(|\|/);
  }
  const heading = await answer.getByRole("heading", { name: "Tour" }).elementHandle();
  stream.text(TOUR.slice(sent));
  held.end();
  await expect(answer).toHaveAttribute("data-status", "done");
  expect(await heading.evaluate((element) => element.isConnected)).toBe(true);

  await expect(answer.locator(".katex")).toHaveCount(3);
  await expect(answer.locator(".katex-display")).toHaveCount(1);
  await expect(answer.locator("p strong")).toHaveText(["$2.50", "提示："]);
  await expect(answer.locator("li .tok-string").first()).toBeAttached();
  const markup = () =>
    bodyOf(answer).evaluate((body) =>
      // Attributes keep the order in which they were set.
      [body, ...body.querySelectorAll("*")].map((element) => [
        element.tagName,
        element.children.length || element.textContent,
        [...element.attributes].map(({ name, value }) => `${name}=${value}`).sort(),
      ]),
    );
  const streamed = await markup();
  await page.reload();
  await expect.poll(markup).toEqual(streamed);
  await expectAccessible(page);

  await answer.getByRole("link", { name: "tools" }).click();
  await expect(page).toHaveURL(/\/f$/);
});

test("code can be copied, downloaded, wrapped and edited", async ({ page, context, model }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const code = `cp "$1" "$2" # ${"wide ".repeat(40)}`;
  await page.goto("/new");
  await ask(page, model, "How?", `Before\n\n${fence("sh", code)}\n\nAfter \`$3\``);
  const answer = lastAnswer(page);

  await button(answer, "Copy code").click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(code);
  const downloading = page.waitForEvent("download");
  await button(answer, "Download code").click();
  const download = await downloading;
  expect(download.suggestedFilename()).toBe("code.sh");
  expect(await readFile(await download.path(), "utf8")).toBe(`${code}\n`);

  const scrolls = () => answer.locator("pre").evaluate((pre) => pre.scrollWidth > pre.clientWidth);
  expect(await scrolls()).toBe(true);
  await button(answer, "Wrap lines").click();
  await expect.poll(scrolls).toBe(false);

  await button(answer, "Edit code").click();
  await expect(answer.getByRole("textbox", { name: "Code" })).toBeFocused();
  await answer.getByRole("textbox", { name: "Code" }).fill("mv a b");
  await button(answer, "Save").click();
  await expect(answer.locator("pre")).toHaveText("mv a b");
  await expect(answer).toContainText(/Before[^]*After \$3/);
});

test("a model's text runs nothing and requests nothing until the user clicks", async ({ page }) => {
  const host = await loopbackServer((request, response) =>
    request.url.startsWith("/leak.svg")
      ? response.writeHead(200, { "content-type": "image/svg+xml" }).end(SVG)
      : response.writeHead(404).end(),
  );
  const requested = [];
  page.on("request", (request) => request.url().includes("leak") && requested.push(request.url()));
  const answer = await open(
    page,
    [
      '<script>document.title = "ran"</script> <img src=/leak onerror="document.title = \'ran\'">',
      "[run](javascript:document.title='ran') ![own](/leak) $\\includegraphics{/leak}\\href{/leak}{a}$",
      `![dot](${host.url}/leak.svg?a=1) ![gone](${host.url}/missing)`,
      fence("mermaid", 'flowchart LR\n  a@{ img: "/leak" }'),
      fence(
        "mermaid",
        '%%{init: {"htmlLabels": true}}%%\nflowchart LR\n  a["One <img src=\'/leak\'>"] --> b[Two]\n  click b "/leak"',
      ),
      fence("mermaid", "flowchart LR\n  a --> -->"),
      fence("html", '<h1>Page</h1><script>document.body.append("ran")</script>'),
      fence("svg", SVG),
    ].join("\n\n"),
  );
  await expect(answer).toContainText('<script>document.title = "ran"</script> <img src=/leak');
  await expect(answer).toContainText("[run](javascript:document.title='ran')");
  await expect(answer.getByRole("group", { name: "Diagram" })).toContainText("Two");
  await expect(answer.getByText("This diagram cannot be drawn")).toHaveText([
    /asks for an image/,
    /Parse error/,
  ]);
  await expect(answer.locator("[href*=leak], img, image, script")).toHaveCount(0);

  await button(answer, "Preview").nth(3).click();
  await button(answer, "Preview").nth(4).click();
  const preview = (index) =>
    answer.frameLocator("iframe").nth(index).frameLocator("iframe").locator("body");
  await expect(preview(0)).toHaveText("Page", { useInnerText: true });
  await expect(preview(1)).toContainText("Dot");
  expect(requested).toEqual([]);
  await expect(page).not.toHaveTitle(/ran/);

  await answer.getByRole("button", { name: /^Load image from .*dot/ }).click();
  await expect(answer.getByRole("img", { name: "dot" })).toHaveJSProperty("naturalWidth", 40);
  expect(requested).toEqual([`${host.url}/leak.svg?a=1`]);
  await answer.getByRole("button", { name: /^Load image from .*gone/ }).click();
  await expect(answer.getByRole("link", { name: /Open “gone”/ })).toHaveAttribute(
    "href",
    `${host.url}/missing`,
  );
  await host.close();
});

test("plain prose loads none of the heavy parts, and each message has its own direction", async ({
  page,
}) => {
  const scripts = [];
  page.on("request", (request) => scripts.push(request.url()));
  await open(page, "React هي مكتبة لبناء **الواجهات**", "It costs $5 or **$6**.");
  await expect(messages(page, "assistant").first().locator("strong")).toHaveCSS("direction", "rtl");
  await expect(lastAnswer(page).locator("strong")).toHaveCSS("direction", "ltr");
  expect(scripts.filter((url) => /katex|typeset|diagram|mermaid|code-edit/i.test(url))).toEqual([]);
});

test("a selection outlasts the growing text, and is copied with its formulas as TeX", async ({
  page,
  context,
  model,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("/new");
  const held = model.hold();
  await send(page, "Show me");
  const stream = await held.stream;
  const paragraph = lastAnswer(page).locator("p");
  stream.text("Pythagoras showed");
  await expect(paragraph).toContainText("showed");
  await paragraph.dblclick({ position: { x: 20, y: 12 } });
  stream.text(" long ago that $a^2+b^2$ is a square.");
  await expect(paragraph.locator(".katex")).toBeVisible();
  held.end();
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  expect(await page.evaluate(() => String(getSelection()))).toBe("Pythagoras");

  await paragraph.selectText();
  await page.keyboard.press("ControlOrMeta+c");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe("Pythagoras showed long ago that $a^2+b^2$ is a square.");
  await expect(paragraph.locator(".katex")).toBeVisible();
});

test("details fold, a cell holds a list, and an Arabic quote runs from the right", async ({
  page,
}) => {
  const answer = await open(
    page,
    [
      "The old proverb, which every child there learns at school, goes:\n> الصبر مفتاح الفرج.",
      '<details open id="a">\n<summary>Why</summary>\n\nBecause.\n</details>',
      "| a |\n|-|\n| <ul><li>one</li><li>two</li></ul> |",
      "3. Bronze\n2. Silver",
    ].join("\n\n"),
  );
  await expect(answer.locator("blockquote")).toHaveCSS("direction", "rtl");
  await expect(answer.getByRole("cell").getByRole("listitem")).toHaveText(["one", "two"]);
  await expect(answer.locator("ol > li").last()).toHaveAttribute("value", "2");
  await expect(answer.getByText("Because.")).toBeHidden();
  await answer.getByText("Why").click();
  await expect(answer.getByText("Because.")).toBeVisible();
  await expectAccessible(page);
});

test("megabytes of text and endless nesting are shown to their end", async ({ page }) => {
  const long = `Some **bold** words. ${"More words follow here. ".repeat(40)}\n\n`.repeat(2000);
  const answer = await open(page, `${"> ".repeat(3000)}deep\n\n${long}The very end`);
  await expect(answer.locator("blockquote")).toHaveCount(100);
  await expect
    .poll(() => answer.evaluate((article) => article.textContent.includes("The very end")))
    .toBe(true);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a long inline fraction scrolls, and an equation's number stays clear of it", async ({
    page,
  }) => {
    await page.setViewportSize({ width: 360, height: 700 });
    const sum = `${"abc+".repeat(20)}z`;
    const answer = await open(
      page,
      `## A\n\nSo $\\frac{${sum}}{2}$ holds.\n\n$$${sum} \\tag{12}$$`,
    );
    await expect(answer.locator(".katex")).toHaveCount(2);
    const scrolls = (element) => (element.scrollLeft = 50) === element.scrollLeft;
    expect(await answer.locator("p > span").evaluate(scrolls)).toBe(true);
    expect(await bodyOf(answer).evaluate((body) => body.scrollWidth - body.clientWidth)).toBe(0);
    const end = await answer.locator(".katex-display .katex-base").last().boundingBox();
    const tag = await answer.locator(".katex-tag").boundingBox();
    expect(tag.x).toBeGreaterThan(end.x + end.width);
    expect(tag.y).toBeLessThan(end.y + end.height / 2);
    await expectAccessible(page);
  });

  test("wide code, tables and formulas scroll within the answer", async ({ page }) => {
    const wide = `$$${"a+".repeat(60)}b$$\n\n${"| column ".repeat(12)}|\n${"|-".repeat(12)}|\n\n${"x".repeat(200)}`;
    const answer = await open(page, `${TOUR}\n\n${wide}`);
    await expect(answer.locator(".katex-display")).toHaveCount(2);
    const { right, overflow } = await bodyOf(answer).evaluate((body) => ({
      right: body.getBoundingClientRect().right,
      overflow: body.scrollWidth - body.clientWidth,
    }));
    expect(right).toBeLessThanOrEqual(PHONE.viewport.width);
    expect(overflow).toBe(0);
  });
});
