import { modelList } from "../src/providers/models/model-settings";
import { ask, button, lastAnswer, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { said } from "./support/mock-model";
import { chatRecords, seed } from "./support/seed";
import { expect, test } from "./support/test";

const tooLong = {
  status: 400,
  body: {
    error: {
      code: "context_length_exceeded",
      message: "This model's maximum context length is 8 tokens.",
    },
  },
};

test("a full window offers a summary or leaving turns out, and keeps every message", async ({
  page,
  model,
}) => {
  await page.goto("/new");
  await ask(page, model, "Old question", "Old answer");
  await page.getByRole("button", { name: "Context: 30 tokens" }).click();
  await expect(page.getByRole("dialog")).toContainText("Tokens in");
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  model.reply(tooLong, "They asked an old question.", "Fits now");
  await send(page, "New question");
  await button(page.getByRole("alert"), "Summarise older turns").click();
  await expect(lastAnswer(page)).toContainText("Fits now");
  const request = JSON.stringify(model.bodies.at(-1));
  expect(request).toMatch(/They asked an old question.*New question/);
  expect(request).not.toContain("Old answer");

  model.reply(tooLong, "Fits again");
  await send(page, "Last question");
  await button(page.getByRole("alert"), "Leave out older turns").click();
  await expect(lastAnswer(page)).toContainText("Fits again");
  expect(said(model.bodies.at(-1))).toEqual([
    expect.stringMatching(/^A summary[^]*question\.\s*Last question$/),
  ]);
  await page.getByRole("region", { name: "Conversation" }).press("Home");
  await expect(page.getByText("Old answer")).toBeAttached();
});

test("a first message that is too long is offered another model, as nothing is older", async ({
  page,
  model,
}) => {
  model.reply(tooLong);
  await page.goto("/new");
  await send(page, "A long text");
  await expect(page.getByRole("alert").getByRole("button")).toHaveText([
    "Retry",
    "Pick another model",
  ]);
});

test("an answer that filled the window says so, and offers to make room", async ({
  page,
  model,
}) => {
  const { defaultModel } = model.config;
  const list = { models: [{ id: "small", contextTokens: 8192 }], fetchedAt: Date.now() };
  const local = [{ id: modelList("mock").id, value: list, createdAt: 1, updatedAt: 1 }];
  const records = chatRecords(["One", "Two", "Three", "Four"]);
  Object.assign(records.messages[3], {
    model: defaultModel,
    finish: "length",
    contextTokens: 8190,
  });
  await seed(page, records, { local });
  await page.goto(`/c/${records.chats[0].id}`);
  await expect(lastAnswer(page)).toContainText("Cut off: the model's context is full.");
  await expect(button(lastAnswer(page), "Summarise older turns")).toBeVisible();
  await expect(button(page, "Context: 100%")).toBeVisible();
});
