import { DEFAULT_CONFIG } from "../src/domain/site/config";
import { button, messages } from "./support/actions";
import { serveApp } from "./support/app-server";
import { expectAccessible } from "./support/axe";
import { downloadFrom } from "./support/downloads";
import { s3Server } from "./support/s3-servers";
import { chatRecords, seed } from "./support/seed";
import { test } from "./support/sync";
import { expect } from "./support/test";

const shareLink = (page) => page.getByRole("textbox", { name: "Share link" });

test("the dialog says who cannot open a link, and leads with a page that imports", async ({
  page,
  profile,
  serve,
  baseURL,
}) => {
  const site = await serve(() => serveApp({ password: "sesame", config: DEFAULT_CONFIG }));
  const records = chatRecords(["Can you read this?", "Plainly."]);
  await seed(page, records);
  await page.goto(`/c/${records.chats[0].id}`);
  await button(page, "Share").click();
  const dialog = page.getByRole("dialog");
  await expect(dialog).toContainText("Others cannot open links to 127.0.0.1");
  await expect(dialog).not.toContainText("for its password");
  const file = await downloadFrom(button(page, "Save as a web page"));

  await dialog.getByRole("link", { name: "name a public copy of Whittle" }).click();
  await page.getByRole("textbox", { name: "Public address" }).fill("chat.example/app");
  await button(page, "Save the public address").click();
  await expect(button(page, "Save the public address")).toBeDisabled();
  await expectAccessible(page);
  await page.goBack();
  await button(page, "Share").click();
  await expect(shareLink(page)).toHaveValue(/^https:\/\/chat\.example\/app\/share#1\./);
  await expect(dialog).not.toContainText("cannot open");

  const reader = await profile({ baseURL });
  await reader.goto(`${site.url}/settings/data`);
  await reader.getByLabel("Password").fill("sesame");
  await button(reader, "Sign in").click();
  await reader.getByLabel("Import", { exact: true }).setInputFiles(file);
  await reader.getByRole("navigation", { name: "Chats" }).getByRole("link").click();
  await expect(messages(reader)).toContainText(["Can you read this?", "Plainly."]);
  await button(reader, "Share").click();
  await expect(reader.getByRole("dialog")).toContainText(
    "asks whoever opens a link for its password",
  );
});

test("a long chat gets a short link in a bucket, which is updated and withdrawn", async ({
  page,
  profile,
  serve,
}) => {
  const bucket = await serve(s3Server);
  const noise = Array.from({ length: 1000 }, (_, index) =>
    (Math.imul(index, 2654435761) >>> 0).toString(36),
  ).join(" ");
  const records = chatRecords(["A long story", noise], { systemPrompt: "Be brief." });
  await seed(page, records);
  await page.goto(`/c/${records.chats[0].id}`);
  await button(page, "Share").click();
  await expect(shareLink(page)).toHaveAccessibleDescription(/Some apps cut links this long/);
  await button(page, "Make a short link").click();
  await page.getByRole("radio", { name: "S3 bucket" }).check();
  for (const [label, value] of Object.entries(bucket.fields))
    await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByText("What the bucket must allow").click();
  await bucket.allow(await page.getByRole("group", { name: "CORS policy" }).textContent());
  await expectAccessible(page);
  await button(page, "Save").click();
  const link = await page.getByRole("textbox", { name: "Short link" }).inputValue();
  expect(link.length).toBeLessThanOrEqual(200);

  const reader = await profile();
  const { host } = new URL(bucket.fields.Address);
  const asked = [];
  reader.on("request", (request) => request.url().includes(host) && asked.push(request.url()));
  await reader.goto(`${link}.`);
  await expect(reader.getByRole("heading", { name: `This is kept at ${host}` })).toBeVisible();
  expect(asked).toEqual([]);
  await button(reader, "Open").click();
  await expect(messages(reader)).toHaveCount(2);
  await expect(reader.getByText("System prompt")).toBeVisible();

  await page.getByRole("switch", { name: "System prompt" }).uncheck();
  await button(page, "Update").click();
  await expect(page.getByText("The link now opens the present state.")).toBeVisible();
  await reader.reload();
  await button(reader, "Open").click();
  await expect(messages(reader)).toHaveCount(2);
  await expect(reader.getByText("System prompt")).toBeHidden();

  await page.goto("/settings/sharing");
  await button(page.getByRole("list", { name: "Short links" }), "Withdraw").click();
  await expect(page.getByText("You have none.")).toBeVisible();
  await reader.reload();
  await button(reader, "Open").click();
  await expect(reader.getByRole("alert")).toContainText("The sender may have withdrawn it");
});
