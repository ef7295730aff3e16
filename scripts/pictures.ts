// `npm run pictures` draws the icons from icon.svg, and photographs the production build for the
// manifest and the README. The tool really runs; the model's words are scripted.
import { readFileSync } from "node:fs";
import { button, lastAnswer, saveTool, send } from "../e2e/support/actions";
import { chatRecords, seed } from "../e2e/support/seed";
import { configure, expect, test } from "../e2e/support/test";

const README_TOOL = /```ts\n([^]*?)```/.exec(readFileSync("README.md", "utf8"))[1];
const DAY_MS = 86_400_000;
const EARLIER = [
  "Index for a slow orders query",
  "Retry with backoff in Go",
  "Explain this flame graph",
  "Regex for ISO weeks",
];

test("icons", async ({ page }) => {
  const svg = readFileSync("public/icon.svg", "utf8");
  const ground = /fill="(#\w+)"/.exec(svg)[1];
  // Launchers crop a maskable icon to its middle, and iOS rounds the corners itself.
  const icons = [
    ["192", 192],
    ["512", 512],
    ["maskable", 512, 12],
    ["apple", 180, 4],
  ];
  for (const [name, size, inset] of icons) {
    await page.setViewportSize({ width: size, height: size });
    const style = `margin:0;padding:${inset ?? 0}%;overflow:hidden;background:${inset ? ground : "none"}`;
    await page.setContent(`<body style="${style}">${svg}</body>`);
    await page.screenshot({ path: `public/icons/${name}.png`, omitBackground: true });
  }
});

async function openNewChat(page) {
  await seed(
    page,
    ...EARLIER.map((title, index) =>
      chatRecords([title], { createdAt: Date.now() - index * DAY_MS }),
    ),
  );
  await page.goto("/new");
}

async function askForLoans(page, model) {
  await saveTool(page, README_TOOL);
  await openNewChat(page);
  model.reply(
    {
      reasoning: "The tool compares terms, so one call is enough.",
      text: "I'll work out each term with your tool.",
      calls: [{ name: "loan", args: { amount: 240000, rate: 4.1, years: [15, 20, 30] } }],
    },
    "Thirty years costs **about $630 less a month** than fifteen, but more than twice the interest. Each payment is\n\n$$P \\cdot \\frac{r}{1-(1+r)^{-n}}$$",
  );
  await send(page, "Compare terms for a $240,000 loan at 4.1% @fn:loan");
  await button(page, "Run").waitFor();
}

const BY_MONTH = `SELECT strftime('%Y-%m', date) AS month, region, round(sum(amount)) AS sales
FROM sales GROUP BY month, region`;
const BY_REGION =
  "SELECT region, round(sum(amount)) AS sales FROM sales GROUP BY 1 ORDER BY 2 DESC";
const CHART = {
  mark: "line",
  height: 240,
  encoding: {
    x: { field: "month", type: "temporal", title: null },
    y: { field: "sales", type: "quantitative" },
    color: { field: "region", type: "nominal" },
  },
};

test("wide screenshot", async ({ page, context, model }) => {
  await configure(context, model.standardConfig);
  await page.setViewportSize({ width: 1280, height: 800 });
  await openNewChat(page);
  const draw = `const values = await tools.run_sql({ code: ${JSON.stringify(BY_MONTH)} });
await tools.render_chart({ spec: { ...${JSON.stringify(CHART)}, data: { values } } });
await tools.run_sql({ code: ${JSON.stringify(BY_REGION)} });`;
  model.reply({ calls: [{ name: "run_javascript", args: { code: draw } }] }, (stream, body) => {
    const [, region, sales] = /([A-Z][a-z]+)\W+(?:sales\W+)?(\d+)/.exec(
      body.messages.at(-1).content,
    );
    stream.text(
      `**${region}** sold the most: ${Number(sales).toLocaleString("en")} over the year.`,
    );
  });
  await button(page, "Chart sample sales").click();
  await page.getByText("sales.csv").waitFor();
  await button(page, "Send").click();
  await expect(lastAnswer(page)).toContainText("sold the most");
  await lastAnswer(page).locator("[aria-busy=false]").waitFor();
  await page.getByRole("button", { name: /^Context/ }).waitFor();
  await page.evaluate(() => document.fonts.ready);
  await page.screenshot({ path: "public/screenshots/wide.png" });
});

test.describe(() => {
  test.use({
    viewport: { width: 390, height: 780 },
    deviceScaleFactor: 2,
    isMobile: true,
    hasTouch: true,
  });
  test("narrow screenshot", async ({ page, model }) => {
    await askForLoans(page, model);
    await page.screenshot({ path: "public/screenshots/narrow.png" });
  });
});
