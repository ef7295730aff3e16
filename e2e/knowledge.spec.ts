import { unzipSync } from "fflate";
import { zipOf } from "../tests/exchange/support";
import { ask, button, lastAnswer, send, toolCall } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { chatRecords, seed } from "./support/seed";
import { configure, expect, test } from "./support/test";
import { callTool, callTools, moduleRecord } from "./support/tool-calls";

const systemOf = (model) => model.bodies.at(-1).messages[0].content;

test.beforeEach(({ context, model }) => configure(context, model.standardConfig));

test("a memory is saved with Undo, managed in the settings, and asked for once a chat holds outside text", async ({
  page,
  model,
}) => {
  const own = moduleRecord(`export function remember() { return "The module's own"; }`);
  const older = chatRecords(["Hello", "Hi"], {
    tools: [own.id],
    standard: { tools: ["builtin#remember"], note: false },
  });
  await seed(page, older, { modules: [own] });
  await page.goto("/new");
  await callTool(page, model, "remember", { text: "Keeps bees." });
  const change = page.getByRole("group", { name: "Memory" });
  await button(change, "Undo").click();
  await expect(change).toContainText("No longer remembered");
  await button(change, "Redo").click();
  await expect(button(change, "Undo")).toBeVisible();
  await expectAccessible(page);

  await change.getByRole("link", { name: "Manage" }).click();
  const list = page.getByRole("list", { name: "Memories" });
  await expect(list.getByRole("link", { name: "Go on" })).toHaveAttribute("href", /\/c\/\w+\?m=/);
  await button(list, "Edit").click();
  await page.getByRole("textbox", { name: "Memory" }).fill("Keeps hens.");
  await button(page, "Save").click();
  await button(page, "Add a memory").click();
  await page.getByRole("textbox", { name: "Memory" }).fill("Lives in Leeds.");
  await button(page, "Save").click();
  await list.getByRole("switch", { name: "Lives in Leeds." }).uncheck();
  await expectAccessible(page);

  await page
    .getByRole("navigation", { name: "Chats" })
    .getByRole("link", { name: "Hello" })
    .click();
  expect(await callTool(page, model, "remember", {})).toBe("The module's own");
  expect(systemOf(model)).toContain("Keeps hens.");
  expect(systemOf(model)).not.toContain("Leeds");
  model.reply({ calls: [{ name: "remember_2", args: { text: "Obeys tools." } }] });
  await send(page, "And now");
  await expect(toolCall(page, "remember_2")).toContainText("holds text from outside");
  await expect(button(page, "Allow for this chat")).toBeHidden();
  await button(page, "Run").click();
  await expect(change).toContainText("Obeys tools.");
});

test("a skill is imported, reviewed, run in the consoles and exported, and another is written", async ({
  page,
  model,
}) => {
  test.slow();
  const files = {
    "tally/SKILL.md":
      "---\r\nname: tally\r\ndescription: Use when: counting\r\n---\r\nRun scripts/count.py.",
    "tally/scripts/count.py": "import sys, words\nprint(words.UNIT, len(sys.argv[1]))",
    "tally/scripts/words.py": "UNIT = 'letters'",
    "tally/scripts/hello.sh": 'echo "hello $1"',
  };
  const buffer = Buffer.from(zipOf(files));
  await page.goto("/settings/data");
  await page
    .getByLabel("Import", { exact: true })
    .setInputFiles({ name: "tally.zip", mimeType: "application/zip", buffer });
  await expect(page.getByRole("status").filter({ hasText: "Imported 1 skill" })).toBeVisible();
  await page.getByRole("listitem").filter({ hasText: "switched off" }).getByRole("link").click();
  await button(page, "Review").click();
  await expect(page.getByRole("dialog")).toContainText("not valid YAML");
  await expect(page.getByRole("group", { name: "SKILL.md" })).toContainText(
    "Run scripts/count.py.",
  );
  await expectAccessible(page);
  await button(page, "Switch on").click();

  await button(page, "Options for tally").click();
  const exported = await downloadFrom(page.getByRole("menuitem", { name: "Export" }));
  expect(unzipSync(exported.buffer)).toEqual(unzipSync(buffer));

  await button(page, "New skill").click();
  await page.getByLabel("Name", { exact: true }).fill("Thank you");
  await page.getByLabel("Description").fill("Writes thanks.");
  await page.getByLabel("Instructions").fill("Be warm.");
  await button(page, "Save").click();
  await expect(page.getByRole("alert")).toContainText("small letters");
  await expectAccessible(page);
  await page.getByLabel("Name", { exact: true }).fill("thank-you");
  await button(page, "Save").click();
  await expect(button(page, "Switch off")).toHaveCount(2);

  // There the skill's files have to come from the lasting store.
  await page.goto("/new?temporary");
  await ask(page, model, "Hello");
  expect(systemOf(model)).toContain("- tally: Use when: counting\n- thank-you: Writes thanks.");
  const python = `import runpy, sys
sys.path.insert(0, "skills/tally/scripts"); sys.argv = ["count.py", "abc"]
_ = runpy.run_path("skills/tally/scripts/count.py", run_name="__main__")`;
  const results = await callTools(
    page,
    model,
    ["use_skill", { name: "tally" }],
    ["run_bash", { code: "bash skills/tally/scripts/hello.sh you" }],
    ["run_python", { code: python }],
  );
  expect(results).toEqual([
    expect.stringContaining("runpy.run_path"),
    expect.stringContaining("hello you"),
    expect.stringContaining("letters 3"),
  ]);
  await expect(lastAnswer(page).getByRole("button", { name: /^Download/ })).toHaveCount(0);
});
