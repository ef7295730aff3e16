import { expect } from "@playwright/test";
import { button, replaceText } from "./actions";

export const toolSource = (page) => page.getByRole("textbox", { name: "Tool source" });
export const testPanel = (page) => page.getByRole("region", { name: "Test" });
export const testResult = (page) => page.getByRole("group", { name: "Test result" });

export const replaceSource = (page, source) => replaceText(toolSource(page), source);

/** Waits until the panels show the text that is in the editor. */
export async function compiled(page) {
  await expect(page.getByRole("switch", { name: "Run automatically" }).first()).toBeEnabled();
}

export async function saveSource(page, source) {
  await replaceSource(page, source);
  await button(page, "Save").click();
  await expect(page.getByRole("status").filter({ hasText: /^Saved$/ })).toBeVisible();
  await expect(page).not.toHaveURL(/\/f\/new$/);
  await compiled(page);
}

/** Runs a tool from the test panel's JSON view, and gives the result's element. */
export async function tryTool(page, args = {}, name) {
  await compiled(page);
  const chooser = testPanel(page).getByRole("combobox", { name: "Tool", exact: true });
  if (name && (await chooser.count()) > 0) await chooser.selectOption(name);
  await page.getByRole("radio", { name: "JSON" }).check();
  await page.getByRole("textbox", { name: "Arguments as JSON" }).fill(JSON.stringify(args));
  await button(page, "Run test").click();
  await testResult(page).waitFor();
  return testResult(page);
}

export async function chooseAction(page, label, menu = "Tool actions") {
  await button(page, menu).click();
  await page.getByRole("menuitem", { name: label }).click();
}

export async function allow(page) {
  await button(page, "Allow").click();
  await expect(button(page, "Allow")).toBeHidden();
}

/** Sets the secret that an allowed module lacks. */
export async function setSecret(page, name, value) {
  await button(page, `Set ${name}`).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Value").fill(value);
  await button(dialog, "Save").click();
  await expect(dialog).toBeHidden();
  await expect(button(page, `Set ${name}`)).toBeHidden();
}
