import { readFileSync } from "node:fs";
import { loopbackServer } from "../tests/support/loopback";
import { button } from "./support/actions";
import { expect, test } from "./support/test";
import { allow, replaceSource, saveSource, setSecret, tryTool } from "./support/tool-editor";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const NOTES = {
  name: "notes.txt",
  mimeType: "text/plain",
  buffer: Buffer.from("milk\r\nGreen tea\r\n"),
};

/** What the services in the examples would answer, by path. */
const ANSWERS = {
  "/stock/tea": { count: 12 },
  "/v1/search": {
    results: [{ name: "Lisbon", country: "Portugal", latitude: 38.7, longitude: -9.1 }],
  },
  "/v1/forecast": {
    daily: {
      time: ["2026-05-01"],
      temperature_2m_min: [13],
      temperature_2m_max: [22.5],
      precipitation_sum: [0],
    },
  },
  "/search/issues": { items: [{ number: 7, title: "Crash on start", comments: 2, html_url: "x" }] },
};

let service;
test.beforeAll(async () => {
  service = await loopbackServer(({ url }, response) => {
    if (url !== "/slug.js") return response.end(JSON.stringify(ANSWERS[url.split("?")[0]]));
    response.setHeader("content-type", "text/javascript");
    response.end('export const slug = (text) => text.toLowerCase().replaceAll(" ", "-");');
  });
});
test.afterAll(() => service.close());

/** Saves a module, with the local service in place of every host, grants it all, and makes its calls. */
async function runExample(page, source, calls) {
  await page.goto("/f/new");
  await saveSource(page, source.replace(/https:\/\/[\w.-]+/g, service.url));
  // Two of the examples are older than the built-ins that have their names.
  const problems = page.getByRole("list", { name: "Problems" }).getByRole("listitem");
  await expect(problems.filter({ hasNotText: "A built-in tool is also named" })).toHaveCount(0);
  if (/permissions|https:/.test(source)) await allow(page);
  const secret = /secrets: \["(\w+)"/.exec(source)?.[1];
  if (secret) await setSecret(page, secret, "example-secret");
  if (source.includes("files: true"))
    await page.getByLabel("Files to test with").setInputFiles(NOTES);
  for (const [name, args, result] of calls) {
    const shown = await tryTool(page, args, name);
    await expect(shown.getByRole("group", { name: /^(Result|Error)$/ })).toContainText(result);
  }
}

const manual = read("docs/tools.md");
for (const [, source, session = ""] of manual.matchAll(
  /```[jt]s\n([^]*?)```(?:\s*```text\n([^]*?)```)?/g,
)) {
  const calls = [...session.matchAll(/^(\w+) (.*)\n→ (.*)$/gm)].map(([, name, json, result]) => [
    name,
    JSON.parse(json),
    result,
  ]);
  test(`the manual's example of ${calls[0]?.[0]} gives the results that it shows`, async ({
    page,
  }) => {
    expect(calls).not.toEqual([]);
    await runExample(page, source, calls);
  });
}

const SHIPPED = {
  weather: [["forecast", { city: "Lisbon" }, "22.5"]],
  github: [["github_issues", { repo: "a/b" }, "Crash on start"]],
  memory: [
    ["remember", { facts: { diet: "vegan", city: "Oslo" } }, "Remembered."],
    ["forget", { topic: "city" }, "Forgotten."],
    ["recall", {}, '{"diet":"vegan"}'],
  ],
  "search-files": [["search_files", { pattern: "^green" }, "Green tea"]],
  loan: [["loan", { amount: 100_000, percent: 6, years: 30 }, "599.55 a month"]],
};
for (const [name, calls] of Object.entries(SHIPPED))
  test(`the shipped example ${name} works`, ({ page }) =>
    runExample(page, read(`src/tools/examples/${name}.ts.txt`), calls));

test("an example or a new tool opens afresh, and only a draft with work in it is kept", async ({
  page,
}) => {
  await page.goto("/f");
  await page.getByRole("button", { name: /^Memory/ }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("remember, recall, forget");
  await page.goBack();
  await button(page, "New tool").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("count_words");
  await replaceSource(page, "export function mine() {}");
  await page.goBack();
  await expect(page.getByRole("link", { name: "mine" })).toBeVisible();
  await page.getByRole("button", { name: /^Loan/ }).click();
  await button(page, "Save").click();
  await expect(page).not.toHaveURL(/\/f(\/new)?$/);
  await page.goBack();
  await expect(page.getByRole("list", { name: "Drafts" }).getByRole("link")).toHaveText(["mine"]);
});
