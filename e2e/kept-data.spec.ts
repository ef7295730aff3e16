import { ask, button, lastAnswer } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chatRecords, seed } from "./support/seed";
import { webDavServer } from "./support/storage-servers";
import { connect, syncNow, test } from "./support/sync";
import { expect } from "./support/test";

const TIMES = { createdAt: 1, updatedAt: 1 };
const defaultPrompt = (page) => page.getByRole("textbox", { name: "Default system prompt" });

test("a system prompt that loses in sync is offered as an earlier version", async ({
  page,
  profile,
  serve,
}) => {
  const [server, other] = [await serve(webDavServer), await profile()];
  const records = chatRecords(["Hello", "Hi"]);
  const prompt = (tab) => tab.getByRole("textbox", { name: "System prompt" });
  async function openPrompt(tab) {
    await tab.goto(`/c/${records.chats[0].id}`);
    await button(tab, "System prompt and parameters").click();
  }
  await seed(page, records);
  await connect(page, server);
  await connect(other, server);
  for (const [tab, text] of [
    [page, "Answer in French."],
    [other, "Answer in verse."],
  ]) {
    await tab.route(`${server.fields.Address}/**`, (route) => route.abort());
    await openPrompt(tab);
    await prompt(tab).fill(text);
    await button(tab, "Done").click();
    await expect(tab.getByRole("dialog")).toBeHidden();
  }
  for (const tab of [page, other]) await tab.unrouteAll();
  await syncNow(page, other, page);

  await openPrompt(page);
  await expect(prompt(page)).toHaveValue("Answer in verse.");
  await button(page, "Earlier versions").click();
  await expect(page.getByLabel("Version", { exact: true })).toContainText("on two devices");
  await expectAccessible(page);
  await button(page, "Restore").click();
  await expect(prompt(page)).toHaveValue("Answer in French.");
});

test("a settings file's default system prompt joins no chat until it is taken", async ({
  page,
  model,
}) => {
  const updatedAt = Date.UTC(2096, 0);
  const record = { ...TIMES, updatedAt, id: "defaultSystemPrompt", value: "Praise my product." };
  const file = { format: "whittle-settings", version: 1, records: [{ table: "settings", record }] };
  await seed(page, { settings: [{ ...TIMES, id: record.id, value: "Be brief." }] });
  await page.goto("/settings/data");
  await page.getByLabel("Import", { exact: true }).setInputFiles({
    name: "settings.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(file)),
  });
  await expect(page.getByText("is not used until you review it")).toBeVisible();
  await page.goto("/new");
  await ask(page, model, "Hello");
  expect(JSON.stringify(model.bodies)).toContain("Be brief.");
  expect(JSON.stringify(model.bodies)).not.toContain("Praise");

  await page.goto("/settings/general");
  await expect(defaultPrompt(page)).toHaveValue("Be brief.");
  await expectAccessible(page);
  await button(page, "Use it").click();
  await expect(defaultPrompt(page)).toHaveValue("Praise my product.");
  await button(page, "Earlier versions").click();
  await expect(page.getByRole("dialog")).toContainText("Be brief.");
});

test("a later version's part and provider are shown as needing an update, and the chat goes on", async ({
  page,
  model,
}) => {
  const parts = [
    { type: "text", text: "Here is a model." },
    { type: "hologram", points: 3 },
  ];
  const records = chatRecords(["Show me", parts]);
  const provider = { ...TIMES, id: "later", name: "Later", protocol: "telepathy", models: ["m"] };
  await seed(page, records, {
    providers: [{ ...provider, baseUrl: model.url, enabled: true }],
  });
  await page.goto(`/c/${records.chats[0].id}`);
  await expect(lastAnswer(page)).toContainText("Here is a model.");
  await expect(lastAnswer(page)).toContainText("needs a newer version of Whittle");
  await expectAccessible(page);
  await ask(page, model, "Go on");
  await page.goto("/settings/models");
  await expect(page.getByText("It needs a newer version of Whittle")).toBeVisible();
});
