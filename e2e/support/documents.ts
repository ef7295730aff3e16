import { expect } from "@playwright/test";
import { button } from "./actions";
import { downloadFrom } from "./downloads";

export const editor = (page) => page.getByRole("textbox", { name: "Document text" });

export const textFile = (name, text) => ({
  name,
  mimeType: "text/plain",
  buffer: Buffer.from(text),
});

export async function importDocument(page, file) {
  await page.goto("/d");
  await page.getByLabel("Import documents").setInputFiles(file);
  await expect(page).toHaveURL(/\/d\/\w{20}/);
  await button(page, "Document options").waitFor();
}

export async function documentOption(page, name) {
  await button(page, "Document options").click();
  return page.getByRole("menuitem", { name, exact: true });
}

export const exported = async (page, label) => downloadFrom(await documentOption(page, label));

/** The Markdown itself, of which the editor hides the marks. */
export const sourceOf = async (page) =>
  (await exported(page, "Export as Markdown")).buffer.toString();
