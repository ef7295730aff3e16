import { expect } from "@playwright/test";

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

export const composer = (page) => page.getByRole("textbox", { name: "Message", exact: true });
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const messages = (page, role) =>
  page.locator(role ? `article[data-role=${role}]` : "article[data-role]");
export const lastAnswer = (page) => messages(page, "assistant").last();
export const toolCall = (page, name) => page.getByRole("group", { name: `Tool call: ${name}` });

export async function send(page, text) {
  await composer(page).fill(text);
  await button(page, "Send").click();
  await expect(composer(page)).toHaveValue("");
}

/** Sends a message and waits for the scripted answer to finish. */
export async function ask(page, model, text, answer = "OK") {
  model.reply(answer);
  // The composer is drawn before the messages, and an old answer must not pass for the new one.
  await composer(page).waitFor();
  if (/\/c\/(?!new$)[^/]+$/.test(new URL(page.url()).pathname))
    await page.getByRole("region", { name: "Conversation" }).waitFor();
  const before = await lastAnswer(page).evaluateAll((found) => found[0]?.id);
  await send(page, text);
  await expect(lastAnswer(page)).not.toHaveId(before ?? "");
  await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
}

/**
 * Replaces all that a code editor holds. `fill` selects in the page, which holds only the lines in
 * view, and the editor may put its own selection back before the text arrives.
 */
export async function replaceText(editor, text) {
  await editor.press("ControlOrMeta+a");
  await editor.page().keyboard.insertText(text);
}

/** Writes a module in the editor and saves it. */
export async function saveTool(page, source, editorUrl = "/f/new") {
  await page.goto(editorUrl);
  await replaceText(page.getByRole("textbox", { name: "Tool source" }), source);
  await button(page, "Save").click();
  await expect(page).not.toHaveURL(/\/f\/new$/);
}
