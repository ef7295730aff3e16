import { LLMock } from "@copilotkit/aimock";
import { readFileSync } from "node:fs";
import { button, composer, lastAnswer, saveTool, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { configure, expect, test } from "./support/test";

const SUBTRACT = `/**
 * The difference of two numbers.
 * @param a The first
 */
export function subtract(a: number, b: number) {
  return \`difference=\${a - b}\`;
}`;

const PATHS = {
  "openai-chat": "/v1",
  "openai-responses": "/v1",
  anthropic: "/v1",
  gemini: "/v1beta",
};

for (const [protocol, path] of Object.entries(PATHS)) {
  test(`a typed tool is written, mentioned, approved and answered over ${protocol}`, async ({
    page,
    context,
  }) => {
    const mock = new LLMock({ port: 0, host: "127.0.0.1" });
    mock.on({ toolResultContains: "difference=5" }, { content: "It is **five**." });
    mock.on(
      { toolName: "subtract" },
      { toolCalls: [{ name: "subtract", arguments: '{"b":2,"a":7}' }] },
    );
    const baseUrl = (await mock.start()) + path;
    const providers = [
      { id: "mock", name: "Mock", protocol, baseUrl, apiKey: "key", models: ["m"] },
    ];
    await configure(context, { providers, defaultModel: "mock/m", autoTitle: false });

    await saveTool(page, SUBTRACT);
    await page.getByRole("link", { name: "New chat" }).click();
    await send(page, "@fn:subtract seven less two");
    await button(toolCall(page, "subtract"), "Run").click();
    await expect(lastAnswer(page).locator("strong")).toHaveText("five");
    await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
    await mock.stop();
  });
}

test("with no key, the scripted demo totals a large file, charts it and hands back a file", async ({
  page,
}) => {
  await page.goto("/");
  await expect(page.getByText("The demo is scripted, not a language model")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Try the demo").click();
  await expect(page.getByText("Answer finished.")).toBeAttached({ timeout: 60_000 });
  const totals = await downloadFrom(button(page, "Download totals.csv"));
  const rows = totals.buffer
    .toString()
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  const sum = (column) => rows.reduce((total, row) => total + Number(row[column]), 0);
  expect(sum(1)).toBe(30_000);
  await expect(lastAnswer(page)).toContainText(
    sum(2).toLocaleString("en", { minimumFractionDigits: 2 }),
  );
  await expect(toolCall(page, "render_chart").locator("svg", { hasText: "Online" })).toBeVisible();
  await expectAccessible(page);

  // The README's first steps, word for word.
  const readme = readFileSync("README.md", "utf8");
  const chat = page.url();
  await saveTool(page, /```ts\n([^]*?)```/.exec(readme)[1]);
  await page.goto(chat);
  await send(page, /`(@fn:.*?)`/.exec(readme)[1]);
  await button(toolCall(page, "loan"), "Run").click();
  await expect(toolCall(page, "loan").getByRole("row", { name: /^30 1,?146 / })).toBeVisible();
});

test("a message sent with no provider is kept, and says what to do", async ({ page }) => {
  await page.goto("/new?q=100%25%20sure%3F");
  await expect(composer(page)).toHaveValue("100% sure?");
  await expect(page.locator("article")).toHaveCount(0);
  await composer(page).press("Enter");
  await expect(
    page.getByRole("alert").getByRole("link", { name: "Connect a provider" }),
  ).toBeVisible();
  await expect(page.locator("article[data-role=user]")).toContainText("100% sure?");
});
