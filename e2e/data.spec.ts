import { strFromU8, unzipSync } from "fflate";
import { CHATGPT, CLAUDE, TIDES } from "../tests/exchange/app-exports";
import { ADD, chatGptChat, PNG, zipOf } from "../tests/exchange/support";
import { docx, pageOf, paragraph, pdf } from "../tests/support/documents";
import { ask, button, messages, PHONE } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { chatRecords, seed } from "./support/seed";
import { expect, test } from "./support/test";

const importInput = (page) => page.getByLabel("Import", { exact: true });
const status = (page) => page.getByRole("main").getByRole("status");
const chatLinks = (page) => page.getByRole("navigation", { name: "Chats" }).getByRole("link");
const upload = (name, content) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});

test("a ChatGPT ZIP is imported with its image and documents, once, and its chat can be continued", async ({
  page,
  model,
}) => {
  const image = { content_type: "image_asset_pointer", asset_pointer: "file-service://file-A1" };
  const question = {
    content: { content_type: "multimodal_text", parts: [image, "What is this?"] },
    metadata: {
      attachments: [
        { id: "file-B2", name: "report.pdf" },
        { id: "file-C3", name: "letter.docx" },
        { id: "file-D4", name: "torn.pdf" },
      ],
    },
  };
  const zip = zipOf({
    "conversations-000.json": [chatGptChat("a", [question, "A dot."])],
    "conversations-001.json": [chatGptChat("b", ["Hello"]), { title: "Blank", mapping: {} }],
    "file-A1-dot.png": PNG,
    "file-B2-report.pdf": pdf([pageOf.lines("Sales rose")]),
    "file-C3.dat": docx(paragraph("Dear reader")),
    "file-D4-torn.pdf": "%PDF-1.4",
  });
  await page.goto("/settings/data");
  await importInput(page).setInputFiles(upload("broken.json", '[{"title":"x"},]'));
  await expect(page.getByRole("alert")).toContainText("broken.json could not be read");
  await expect(status(page)).toHaveText("");

  await importInput(page).setInputFiles(upload("export.zip", zip));
  await expect(status(page)).toHaveText("Imported 2 chats from ChatGPT. 1 chat was skipped.");
  await expect(page.getByRole("list", { name: "Skipped" })).toContainText(
    "Blank: It has no messages",
  );
  await expect(page.getByText("A model cannot read 1 attachment")).toBeVisible();
  await expect(chatLinks(page)).toHaveCount(2);
  await expectAccessible(page);

  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], "export.zip"));
      return transfer;
    },
    [...zip],
  );
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
  await expect(status(page)).toContainText(
    "Imported 0 chats from ChatGPT. 2 chats were already there.",
  );

  await chatLinks(page).filter({ hasText: "Chat a" }).click();
  await expect(messages(page)).toHaveCount(2);
  await ask(page, model, "Are you sure?");
  expect(JSON.stringify(model.bodies[0].messages)).toMatch(
    /data:image\/png.*Sales rose.*Dear reader.*torn\.pdf.*A dot\..*Are you sure/,
  );
});

test("imported searches, sources and artifacts are shown, and the report names what was left behind", async ({
  page,
  model,
}) => {
  await page.goto("/settings/data");
  await importInput(page).setInputFiles([
    upload("chatgpt.json", JSON.stringify(CHATGPT)),
    upload("claude.json", JSON.stringify(CLAUDE)),
  ]);
  await expect(status(page)).toHaveText(
    "Imported 4 chats and 2 documents from ChatGPT and Claude.",
  );
  await expect(page.getByRole("list", { name: "Left behind" })).toContainText(
    "Attachments that are not in the export (1): chart",
  );
  await expectAccessible(page);

  await chatLinks(page).filter({ hasText: "Chat search" }).click();
  const answer = messages(page, "assistant").first();
  await expect(answer).toContainText(/high tide[^]*At noon, says the harbour master\./);
  await expect(answer.getByRole("list", { name: "Sources" }).getByRole("link")).toHaveAttribute(
    "href",
    TIDES.url,
  );

  await chatLinks(page).filter({ hasText: "Tide page" }).click();
  await expect(messages(page).first()).toContainText("A page");
  await ask(page, model, "In red");
  expect(JSON.stringify(model.bodies[0].messages)).toMatch(
    /A page.*<p>Noon.*In bold.*<b>Noon.*In red/,
  );
  await messages(page)
    .getByRole("button", { name: /Tide & time.*Open document/ })
    .first()
    .click();
  await button(page, "Reading view").click();
  await expect(page.getByRole("textbox", { name: "Document text" })).toContainText("<b>Noon</b>");
});

test("a ChatCraft function runs unchanged after its import", async ({ page, model }) => {
  const [chatId, functionId] = ["chatcraft-chat-000001", "chatcraft-function-01"];
  const func = { id: functionId, name: "add" };
  const rows = [
    { id: "1", type: "human", text: "@fn:add 1 and 2" },
    { id: "2", type: "ai", text: "", func: { ...func, params: { a: 1, b: 2 } } },
    { id: "3", type: "function", text: "", func: { ...func, result: 3 } },
  ];
  const data = [
    { tableName: "chats", rows: [{ id: chatId, messageIds: ["1", "2", "3"] }] },
    { tableName: "messages", rows: rows.map((row) => ({ ...row, chatId })) },
    { tableName: "functions", rows: [{ ...func, code: ADD }] },
  ];
  await page.goto("/settings/data");
  await importInput(page).setInputFiles(upload("db.json", JSON.stringify({ data: { data } })));
  await expect(status(page)).toHaveText("Imported 1 chat and 1 tool from ChatCraft.");

  await page.goto(`/c/${chatId}`);
  model.reply({ calls: [{ name: "add", args: { b: 22, a: 20 } }] }, "It is 42.");
  await page.getByRole("textbox", { name: "Message", exact: true }).fill("Now 20 and 22");
  await button(page, "Send").click();
  await button(page, "Run").click();
  await expect(messages(page).last()).toContainText("It is 42.");
  expect(
    model.bodies[1].messages.filter(({ role }) => role === "tool").map(({ content }) => content),
  ).toEqual(["3", "42"]);
});

test("a long import can be cancelled, and its count is true", async ({ page }) => {
  const chats = Array.from({ length: 20_000 }, (_, index) => chatGptChat(`c${index}`, ["Q", "A"]));
  await page.goto("/settings/data");
  await importInput(page).focus();
  await importInput(page).setInputFiles(upload("conversations.json", JSON.stringify(chats)));
  await expect(chatLinks(page).first()).toBeVisible();
  await expect(importInput(page)).toBeFocused();
  await expect(page.getByRole("progressbar")).toBeVisible();
  await button(page, "Cancel").click();
  await expect(status(page)).toContainText("You cancelled the rest");
  const count = Number(/^Imported (\d+)/.exec(await status(page).textContent())[1]);
  expect(count).toBeLessThan(chats.length);
  await expect(page.getByRole("list", { name: "Storage" })).toContainText(`${count} chats`);
});

test("a backup with keys brings everything back after an erase", async ({ page }) => {
  await seed(page, chatRecords(["Remember me", "Always"]));
  await page.goto("/settings/data");
  await page.getByRole("switch", { name: "Include keys and secrets" }).check();
  await page.getByLabel("Passphrase", { exact: true }).fill("correct horse");
  await button(page, "Export backup").click();
  await expect(page.getByRole("alert")).toHaveText("The two are not the same.");
  await page.getByLabel("Type it again").fill("correct horse");
  const backup = await downloadFrom(button(page, "Export backup"));
  expect(Object.keys(unzipSync(backup.buffer))).toEqual([
    "manifest.json",
    "secrets.json",
    "records.jsonl",
  ]);
  await expect(page.getByText("Backed up 1 chat and 0 files.")).toBeVisible();

  await button(page, "Erase…").click();
  await expectAccessible(page);
  await button(page, "Erase everything").click();
  await expect(page).not.toHaveURL(/settings/);
  await page.goto("/settings/data");
  await expect(page.getByRole("list", { name: "Storage" })).toContainText("0 chats");

  await importInput(page).setInputFiles(backup);
  await expect(status(page)).toContainText("Imported 1 chat");
  await expect(chatLinks(page)).toHaveText(["Remember me"]);
  await page.getByLabel("Their passphrase").fill("wrong");
  await button(page, "Restore keys").click();
  await expect(page.getByRole("alert")).toContainText("not the passphrase");
  await page.getByLabel("Their passphrase").fill("correct horse");
  await button(page, "Restore keys").click();
  await expect(page.getByText("Restored 0 keys.")).toBeVisible();
});

test("a folder gets a backup each day, and keeps the last seven and all other files", async ({
  page,
}) => {
  // The picker is the browser's own window, so the page's private file system stands in for the disk.
  await page.addInitScript(
    () => (window.showDirectoryPicker = () => navigator.storage.getDirectory()),
  );
  const names = () =>
    page.evaluate(async () =>
      (await Array.fromAsync((await navigator.storage.getDirectory()).keys())).sort(),
    );
  await page.clock.setFixedTime(new Date(2030, 0, 20, 12));
  await seed(page, chatRecords(["Keep me"]));
  await page.goto("/settings/data");
  await button(page, "Choose a folder").click();
  await expect(page.getByText("last written")).toBeVisible();
  const [first] = await names();
  expect(first).toMatch(/^whittle-backup-2030-01-20-\w+\.zip$/);

  const dated = (day) => first.replace("01-20", `01-${day}`);
  await page.evaluate(
    async (others) => {
      for (const name of others)
        await (await navigator.storage.getDirectory()).getFileHandle(name, { create: true });
    },
    [...[11, 12, 13, 14, 15, 16, 17].map(dated), "notes.zip"],
  );
  await page.clock.setFixedTime(new Date(2030, 0, 21, 12));
  await page.reload();
  await expect.poll(names).toEqual(["notes.zip", ...[13, 14, 15, 16, 17, 20, 21].map(dated)]);
  const bytes = await page.evaluate(async (name) => {
    const file = await (
      await (await navigator.storage.getDirectory()).getFileHandle(name)
    ).getFile();
    return [...new Uint8Array(await file.arrayBuffer())];
  }, dated(21));
  expect(strFromU8(unzipSync(Uint8Array.from(bytes))["records.jsonl"])).toContain("Keep me");
});

test("the reminder comes after two weeks, and a backup ends it", async ({ page }) => {
  await seed(page, chatRecords(["Old work"]));
  await page.clock.setFixedTime(Date.now() + 15 * 24 * 60 * 60_000);
  await page.reload();
  await page.getByRole("link", { name: "Make one" }).click();
  await downloadFrom(button(page, "Export backup"));
  await expect(page.getByRole("link", { name: "Make one" })).toBeHidden();
});

test.describe("on a phone", () => {
  test.use(PHONE);
  test("the data page fits, and opens a pasted link", async ({ page }) => {
    await page.goto("/settings/data");
    await page.getByLabel("Paste a link").fill("https://elsewhere.example/");
    await button(page, "Open").click();
    await expect(page.getByRole("alert")).toContainText("not a share link");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.getByLabel("Paste a link").fill("https://elsewhere.example/share#1.p.zz.abc");
    await button(page, "Open").click();
    await expect(page.getByRole("alert")).toContainText("This link was cut short");
  });
});
