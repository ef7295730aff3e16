import { button, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/test";
import { callTool, callTools, moduleRecord, openToolChat, resultsSent } from "./support/tool-calls";

const script = (code) => ({ calls: [{ name: "run_javascript", args: { code } }] });

/** A module that counts its runs, and asks before each. */
const counter = () => ({
  ...moduleRecord(`import { storage } from "whittle";
export async function count() {
  const runs = Number((await storage.get("runs")) ?? 0) + 1;
  await storage.set("runs", runs);
  return { runs };
}`),
  autoRun: [],
});

test("code calls fifty tools in one round and gets their values, and they fold into one row", async ({
  page,
  model,
}) => {
  await openToolChat(
    page,
    moduleRecord("export function square(n: number) { return { value: n * n }; }"),
  );
  const result = await callTool(page, model, "run_javascript", {
    code: `const all = await Promise.all(Array.from({ length: 50 }, (_, n) => tools.square({ n })));
await files.write("squares.csv", ["value", ...all.map(({ value }) => value)].join("\\n"));
const [{ total }] = await tools.run_sql({ code: "SELECT sum(value) AS total FROM squares" });
total + 1`,
  });
  expect(result).toMatch(/^40426\n/);
  expect(model.bodies).toHaveLength(2);
  expect(model.bodies[1].messages.filter(({ role }) => role === "tool")).toHaveLength(1);
  const inner = page.getByRole("group", { name: "Calls made by run_javascript" });
  await expect(toolCall(inner, "square")).toHaveCount(0);
  await inner.getByText("Called square 50 times").click();
  await expect(toolCall(inner, "square")).toHaveCount(50);
  await expectAccessible(page);
});

test("a call from code asks like any other, can be skipped, and can be allowed for the chat alone", async ({
  page,
  model,
}) => {
  await openToolChat(page, counter());
  const loop = `const seen = [];
for (let n = 0; n < 4; n++) seen.push(await tools.count().then(({ runs }) => runs, String));
seen`;
  model.reply(script(loop), "Counted.");
  await send(page, "Count");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "waiting");
  await expectAccessible(page);
  await button(toolCall(page, "count"), "Run").click();
  await button(toolCall(page, "count").nth(1), "Skip").click();
  await button(toolCall(page, "count").nth(2), "Allow for this chat").click();
  await expect(lastAnswer(page)).toContainText("Counted.");
  expect(JSON.parse(resultsSent(model, 1)[0])).toEqual([
    1,
    "Error: The user chose not to run count.",
    2,
    3,
  ]);

  await button(page, /^Tools: \d/).click();
  await expect(
    page.getByRole("group", { name: "count", exact: true }).getByRole("switch"),
  ).not.toBeChecked();
  await button(page, "Ask again before count runs").click();
  await expect(page.getByText("Allowed for this chat")).toBeHidden();
  await button(page, "Done").click();
  model.reply({ calls: [{ name: "count" }] });
  await send(page, "Again");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "waiting");
});

test("Stop or a reload ends a call from code that awaits approval, and it never runs", async ({
  page,
  model,
}) => {
  await openToolChat(page, counter());
  for (const [status, end] of [
    ["stopped", () => button(page, "Stop").click()],
    ["interrupted", () => page.reload()],
  ]) {
    model.reply(script("await tools.count()"));
    await send(page, "Count");
    await expect(button(toolCall(lastAnswer(page), "count"), "Run")).toBeVisible();
    await end();
    await expect(lastAnswer(page)).toHaveAttribute("data-status", status);
    await expect(toolCall(lastAnswer(page), "count")).toContainText("Stopped");
  }
  model.reply({ calls: [{ name: "count" }] }, "Once.");
  await send(page, "Now");
  await button(toolCall(lastAnswer(page), "count"), "Run").click();
  await expect(lastAnswer(page)).toContainText("Once.");
  expect(resultsSent(model, 1)).toEqual(['{"runs":1}']);
});

test("a module needs a grant to call a tool or ask the model, whose cost is counted, and its clock waits for the user", async ({
  page,
  model,
}) => {
  const source = (name) => `import { ask, tools } from "whittle";
export const timeout = 3;
export const permissions = { tools: ["count"], model: true };
export async function ${name}_asks() { return ask("Say yes"); }
export async function ${name}_calls(tool: string) { return tools[tool](); }`;
  await openToolChat(
    page,
    counter(),
    moduleRecord(source("granted"), { tools: ["count"], model: true }),
    moduleRecord(source("bare")),
  );
  expect(
    await callTools(
      page,
      model,
      ["bare_asks", {}],
      ["bare_calls", { tool: "count" }],
      ["granted_calls", { tool: "run_sql" }],
    ),
  ).toEqual(
    ["may not ask the model", "may not call count", "may not call run_sql"].map((words) =>
      expect.stringContaining(words),
    ),
  );

  model.reply(
    { calls: [{ name: "granted_asks" }] },
    "Yes",
    { calls: [{ name: "granted_calls", args: { tool: "count" } }] },
    "All done.",
  );
  await send(page, "Go on");
  const run = button(toolCall(page, "count"), "Run");
  await expect(run).toBeVisible();
  await page.waitForTimeout(3500);
  await run.click();
  await expect(lastAnswer(page)).toContainText("All done.");
  expect(model.bodies.at(-3).messages).toEqual([{ role: "user", content: "Say yes" }]);
  expect(resultsSent(model, 2)).toEqual(["Yes", '{"runs":1}']);
  // Three rounds and the module's own request, of 20 tokens each.
  await expect(lastAnswer(page)).toContainText("80 in");
});

test("calls from code cannot go round in a circle or too deep", async ({ page, model }) => {
  const link = (name, next) =>
    moduleRecord(
      `import { tools } from "whittle";
export const permissions = { tools: ["${next}"] };
export function ${name}() { return tools.${next}(); }`,
      { tools: [next] },
    );
  await openToolChat(page, link("a", "b"), link("b", "c"), link("c", "d"), link("d", "a"));
  const results = await callTools(
    page,
    model,
    ["a", {}],
    ["run_javascript", { code: `await tools.run_javascript({ code: "1" })` }],
    [
      "run_javascript",
      {
        code: `let last; for (let n = 0; n < 201; n++) last = await tools.missing().catch(String); last`,
      },
    ],
  );
  expect(results).toEqual(
    ["at most 3 levels deep", "waiting for this code to end", "at most 200 calls"].map((words) =>
      expect.stringContaining(words),
    ),
  );
});
