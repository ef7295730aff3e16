import { ask, button, lastAnswer } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { command, dumpDatabase } from "./support/library";
import { expect, test } from "./support/test";

test("a project gives its chats instructions, tools, files and a model", async ({
  page,
  model,
}) => {
  await page.goto("/new");
  await button(page, "New project").click();
  await page.getByRole("textbox", { name: "Name" }).fill("Thesis");
  await page.keyboard.press("Enter");
  await page.getByRole("textbox", { name: "Instructions" }).pressSequentially("Cite every source.");
  await button(page, "Choose tools").click();
  await page.getByRole("checkbox", { name: /run_sql/ }).check();
  await page.keyboard.press("Escape");
  await button(page, "Choose a model").click();
  await page.getByRole("option", { name: /large/ }).click();

  const buffer = Buffer.from("\ufeffThe deadline is in März.\r\n", "utf16le");
  const notes = { name: "NOTES.TXT", mimeType: "text/plain", buffer };
  await page.getByLabel("Project files").setInputFiles(Array(2001).fill(notes));
  await expect(page.getByRole("alert")).toContainText("2,000 files");
  await page.getByLabel("Project files").setInputFiles(notes);
  await button(page, "Remove NOTES.TXT").click();
  await expect.poll(async () => (await dumpDatabase(page)).files).toBe(0);
  await button(page, "Undo").click();
  await expect(button(page, "Download NOTES.TXT")).toBeVisible();
  const prices = { name: "prices.csv", mimeType: "", buffer: Buffer.from("caf\xe9;3", "latin1") };
  await page.getByLabel("Project files").setInputFiles(prices);
  await expect(page.getByRole("list", { name: "Files" })).toContainText("Read as windows-1252");
  await expectAccessible(page);
  await command(page, "marz", "Search all chats");
  await page.getByRole("link", { name: /NOTES.TXT.*Thesis.*deadline is in März/ }).click();

  await button(page, "Start a chat").click();
  await expect(button(page, "Model: large")).toBeVisible();
  await page.getByRole("link", { name: "New chat" }).click();
  await expect(button(page, "Model: small")).toBeVisible();
  await page.getByRole("link", { name: "Thesis" }).click();
  await button(page, "Start a chat").click();
  await expect(button(page, "Model: large")).toBeVisible();
  await ask(page, model, "When is it due?");
  const [request] = model.bodies;
  expect(request.model).toBe("large");
  expect(request.tools.map((tool) => tool.function.name)).toEqual(["run_sql"]);
  expect(request.messages[0].content).toContain("Cite every source.");
  expect(JSON.stringify(request.messages)).toContain("The deadline is in März.");

  await page.getByTitle("Project: Thesis").click();
  await expect(page.getByRole("navigation", { name: "In this project" })).toContainText(
    "When is it due?",
  );
  await command(page, "Delete project");
  await expect(page.getByText("This project is in the trash")).toBeVisible();
  await page.goBack();
  await expect(lastAnswer(page)).toBeVisible();
  await ask(page, model, "And now?");
  expect(JSON.stringify(model.bodies[1])).not.toContain("Cite every source.");
});
