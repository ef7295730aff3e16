import { button, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { chatRecords, seed } from "./support/seed";
import { configure, expect, test } from "./support/test";
import { callTool, callTools, moduleRecord, openToolChat, resultsSent } from "./support/tool-calls";

const attach = async (page, name, text) => {
  await page
    .getByLabel("Attach files")
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await expect(page.getByText(name).last()).toBeVisible();
};
const code = (language, text) => [`run_${language}`, { code: text }];

test("consoles and modules share the chat's files, which survive a reload and follow the branch", async ({
  page,
  model,
}) => {
  const shouter = moduleRecord(
    `import { file, files } from "whittle";
export const permissions = { files: true };
export async function shout() { return file("loud.txt", (await files.read("out/sum.txt")).toUpperCase()); }`,
    { files: true },
  );
  await openToolChat(page, shouter);
  await attach(page, "n.csv", "n\n1\n2\n");
  const results = await callTools(
    page,
    model,
    code("bash", "echo 3 >> n.csv; mkdir out; echo scrap > out/scrap.txt"),
    code("sql", "CREATE TABLE kept AS SELECT sum(n) AS total FROM n; SELECT total FROM kept"),
    code(
      "javascript",
      `await files.delete("out/scrap.txt"); await files.write("out/sum.txt", "sum é")`,
    ),
    ["shout", {}],
  );
  expect(results[0]).toContain("[Files written: n.csv (8 B), out/scrap.txt (6 B)]");
  expect(results[1]).toContain("total\n6");
  expect(
    (await downloadFrom(button(toolCall(page, "shout"), "Download loud.txt"))).buffer.toString(),
  ).toBe("SUM É");

  await page.reload();
  const [listed, kept] = await callTools(
    page,
    model,
    code("bash", "find . -type f | sort; cat loud.txt"),
    code("sql", "SELECT * FROM kept"),
  );
  expect(listed).toContain("./loud.txt\n./n.csv\n./out/sum.txt\n./tables.sqlite\nSUM É");
  expect(kept).toContain("total\n6");
  await button(page, "Chat options").click();
  await page.getByRole("menuitem", { name: "Files in this chat" }).click();
  await expect(
    page.getByRole("list", { name: "Written in this chat" }).getByRole("listitem"),
  ).toHaveCount(4);
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  // A retry of the first answer starts from the attachment as it was, in consoles that are still warm.
  const again = [code("bash", "find . -type f; cat n.csv"), code("sql", ".tables")];
  model.reply({ calls: again.map(([name, args]) => ({ name, args })) }, "Again.");
  await button(page.locator("article[data-role=assistant]").nth(1), "Retry").click();
  await expect(lastAnswer(page)).toContainText("Again.");
  const [files, tables] = resultsSent(model, 2);
  expect(files).toBe("./n.csv\nn\n1\n2");
  expect(tables).toMatch(/\nn\(n INTEGER\)$/);
  expect(tables).not.toContain("kept");
});

test("a module cannot leave the workspace, replace a file that it may not see, or write past the limits or a secret", async ({
  page,
  model,
}) => {
  const writer = moduleRecord(`import { file, files } from "whittle";
export function give(name: string) { return file(name, "from the module"); }
export function many() { return Array.from({ length: 1001 }, () => file("same.txt", "x")); }
export function huge() { return file("huge.bin", new Uint8Array(100 * 1024 * 1024 + 1)); }
export function direct() { return files.write("a.txt", "x"); }`);
  const keeper = moduleRecord(
    `import { file, secret } from "whittle";
export const permissions = { secrets: ["TOKEN"] };
export function leak() { return file("key.txt", secret("TOKEN")); }`,
    { secrets: ["TOKEN"] },
  );
  await page.goto("/settings/secrets");
  await button(page, "Add a secret").click();
  await page.getByLabel("Name", { exact: true }).fill("TOKEN");
  await page.getByLabel("Value", { exact: true }).fill("very-secret-value");
  await button(page, "Save").click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await openToolChat(page, writer, keeper);
  await attach(page, "mine.txt", "the user's");
  expect(
    await callTools(
      page,
      model,
      ["give", { name: "../up.txt" }],
      ["give", { name: "mine.txt" }],
      ["many", {}],
      ["huge", {}],
      ["direct", {}],
      ["leak", {}],
    ),
  ).toEqual(
    [
      "cannot name a file",
      '"mine (2).txt"',
      "at most 1000 files",
      "at most 100 MB",
      "needs permissions.files",
      "cannot hold a secret",
    ].map((words) => expect.stringContaining(words)),
  );
  expect(await callTool(page, model, "read_file", { name: "mine.txt" })).toBe("the user's");
});

test("a new chat has the standard set, which runs by itself, is shown as it is sent, and goes off in one click", async ({
  page,
  context,
  model,
}) => {
  await configure(context, model.standardConfig);
  await page.goto("/new");
  const rows = Array.from({ length: 30_000 }, (_, index) => `r${index % 3},${index}`);
  await attach(page, "sales.csv", ["region,amount", ...rows].join("\n"));
  const picture = `import { image } from "whittle";
const canvas = new OffscreenCanvas(8, 8); canvas.getContext("2d"); image(canvas)`;
  const spec = {
    mark: "bar",
    encoding: { x: { field: "region" }, y: { field: "amount", aggregate: "sum" } },
  };
  const [total, page2, chart] = await callTools(
    page,
    model,
    code("sql", "SELECT sum(amount) FROM sales"),
    ["read_file", { name: "sales.csv", from: 30_000 }],
    ["render_chart", { spec, file: "sales.csv" }],
  );
  expect(total).toContain("449985000");
  expect(page2).toBe("r1,29998\nr2,29999\n[Lines 30000 to 30001 of 30001.]");
  expect(chart).toContain("is shown to the user");
  await expect(toolCall(page, "render_chart").locator("svg", { hasText: "r2" })).toBeVisible();
  model.reply({ calls: [{ name: "run_javascript", args: { code: picture } }] }, "Seen.");
  await send(page, "Draw");
  await expect(lastAnswer(page)).toContainText("Seen.");
  expect(JSON.stringify(model.bodies.at(-1))).toContain("data:image/png;base64,");

  const [first] = model.bodies;
  const opening = ({ messages, tools }) => JSON.stringify([messages[0], tools]);
  expect(JSON.stringify(first).length).toBeLessThanOrEqual(14_000);
  expect(opening(first).length / 4).toBeLessThanOrEqual(1800);
  expect(new Set(model.bodies.map(opening)).size).toBe(1);
  expect(first.messages[0].content).toMatch(
    /Today is .*\d{4}-\d\d-\d\d.*time zone is \w+[^]*"sales.csv"/,
  );

  await button(page, /^Tools: \d/).click();
  await expectAccessible(page);
  await button(page, "See what is sent").click();
  await expect(page.getByRole("group", { name: "System prompt" })).toHaveText(
    first.messages[0].content,
  );
  const shown = JSON.parse(await page.getByRole("group", { name: "Tools" }).textContent());
  expect(shown).toEqual(first.tools.map((tool) => tool.function));
  await expectAccessible(page);

  await page.getByRole("link", { name: "Edit the standard set" }).click();
  await page.getByRole("switch", { name: "Start with the standard set" }).uncheck();
  await expect(button(page, "Choose its tools")).toBeHidden();
  await page.goto("/new");
  await send(page, "Bare");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
  expect(model.bodies.at(-1)).toMatchObject({ messages: [{ role: "user" }] });
  expect(model.bodies.at(-1).tools).toBeUndefined();
});

test("a chat from before the standard set gets nothing new, and its console still asks", async ({
  page,
  context,
  model,
}) => {
  await configure(context, model.standardConfig);
  const records = chatRecords(["Hello", "Hi"], { tools: ["builtin#run_sql"] });
  await seed(page, records);
  await page.goto(`/c/${records.chats[0].id}`);
  model.reply({ calls: [{ name: "run_sql", args: { code: "SELECT 'one' AS word" } }] });
  await send(page, "Count");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "waiting");
  await expect(
    toolCall(page, "run_sql")
      .getByRole("group", { name: "Code" })
      .locator("span[class*=tok]")
      .first(),
  ).toHaveText("SELECT");
  expect(model.bodies[0].tools).toHaveLength(1);
  expect(model.bodies[0].messages[0].role).toBe("user");
});
