import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ask, button, lastAnswer, messages, PHONE, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chatRecords, seed } from "./support/seed";
import { webDavServer } from "./support/storage-servers";
import {
  chatLinks,
  connect,
  field,
  fillSetup,
  PASSPHRASE,
  syncNow,
  syncStatus,
  test,
} from "./support/sync";
import { configure, expect } from "./support/test";

const sidebarStatus = (page, name) => page.getByRole("link", { name, exact: true });
const logOf = (server) =>
  readdirSync(join(server.folder, "log")).map((name) => join(server.folder, "log", name));
const uploads = (server) => server.traffic.filter(({ method }) => method === "PUT");

test("a phone joins by link, gets a chat and its file on demand, answers, and keeps all after disconnecting", async ({
  page,
  profile,
  serve,
  model,
}) => {
  const server = await serve(webDavServer);
  await page.goto("/new");
  const file = {
    name: "notes.txt",
    mimeType: "text/plain",
    buffer: Buffer.from("Pack an umbrella"),
  };
  await page.getByLabel("Attach files").setInputFiles(file);
  await expect(page.getByText("notes.txt")).toBeVisible();
  await ask(page, model, "Plan my trip", "Go north");
  const chatUrl = page.url();
  await fillSetup(page, server);
  await expectAccessible(page);
  await connect(page, server);
  await expectAccessible(page);
  await button(page, "Add a device").click();
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await expectAccessible(page);
  const link = await field(page, "Join link").inputValue();
  await page.keyboard.press("Escape");

  const phone = await profile(PHONE);
  await configure(phone.context(), model.config);
  await phone.goto(link);
  await expect(phone.getByText(server.fields.Address)).toBeVisible();
  await expect(phone).toHaveURL("/settings/sync");
  await field(phone, "Passphrase").fill("a wrong guess");
  await button(phone, "Connect").click();
  await expect(phone.getByRole("alert")).toContainText("Wrong passphrase");
  await field(phone, "Passphrase").fill(PASSPHRASE);
  await field(phone, "Passphrase").press("Enter");
  await expect(syncStatus(phone)).toHaveText("Synced");
  await button(phone, "Disconnect").click();
  await expect(phone.getByRole("dialog")).toContainText("1 file");
  await expectAccessible(phone);

  await phone.goto(chatUrl);
  await expect(lastAnswer(phone)).toContainText("Go north");
  await ask(phone, model, "And then?", "Go east");
  expect(JSON.stringify(model.bodies.at(-1))).toContain("Pack an umbrella");
  await syncNow(phone, page);
  await page.goto(chatUrl);
  await expect(lastAnswer(page)).toContainText("Go east");

  await button(phone, "Disconnect").click();
  await button(phone.getByRole("dialog"), "Disconnect").click();
  await expect(button(phone, "Connect")).toBeVisible();
  await phone.goto(chatUrl);
  await expect(messages(phone)).toHaveCount(4);
});

test("changes upload by themselves from one tab, wait while offline, and an unfinished answer stays with its device", async ({
  page,
  context,
  profile,
  serve,
  model,
}) => {
  const server = await serve(webDavServer);
  await connect(page, server);
  const other = await profile();
  await configure(other.context(), model.config);
  await connect(other, server);

  const tab = await context.newPage();
  await tab.goto("/new");
  await expect(sidebarStatus(tab, "Synced")).toBeVisible();
  const fromFirstTab = [];
  page.on(
    "request",
    (request) =>
      request.url().startsWith(server.fields.Address) && fromFirstTab.push(request.url()),
  );
  const answer = model.hold();
  server.traffic.length = 0;
  await send(tab, "Take your time");
  (await answer.stream).text("So far");
  await expect.poll(() => uploads(server)).not.toEqual([]);
  await expect(syncStatus(page)).toHaveText("Synced");
  expect(fromFirstTab).toEqual([]);

  await syncNow(other);
  await other.goto(tab.url());
  await expect(lastAnswer(other)).toHaveAttribute("data-status", "streaming");
  await expect(button(other, "Take over")).toBeVisible();
  answer.end();
  await expect(lastAnswer(tab)).toHaveAttribute("data-status", "done");
  await tab.close();

  await context.setOffline(true);
  await button(page, "Sync now").click();
  await expect(syncStatus(page)).toHaveText("Offline, saved on this device");
  await context.setOffline(false);
  await expect(syncStatus(page)).toHaveText("Synced");
  await other.reload();
  await expect(lastAnswer(other)).toHaveAttribute("data-status", "done");
  expect(model.bodies).toHaveLength(1);
});

test("a wrong passphrase, a damaged object and a newer format are reported, and lost folders are made again", async ({
  page,
  profile,
  serve,
}) => {
  const server = await serve(webDavServer);
  await seed(page, chatRecords(["Private words", "Yes"]));
  await connect(page, server);
  const segment = logOf(server).find((path) => path.endsWith(".edit"));
  const bytes = readFileSync(segment);
  writeFileSync(segment, bytes.with(40, bytes[40] ^ 1));

  const second = await profile();
  server.traffic.length = 0;
  await fillSetup(second, server, { Passphrase: "a wrong guess" });
  await button(second, "Connect").click();
  await expect(second.getByRole("alert")).toContainText("Wrong passphrase");
  expect(uploads(server)).toEqual([]);
  await field(second, "Passphrase").fill(PASSPHRASE);
  await button(second, "Connect").click();
  await expect(second.getByRole("alert")).toContainText("could not be decrypted");
  await expect(sidebarStatus(second, "Sync failed")).toBeVisible();
  await expect(chatLinks(second)).toHaveCount(0);
  await expectAccessible(second);

  for (const folder of ["snapshots", "files"])
    rmSync(join(server.folder, folder), { recursive: true });
  await button(page, "Rebuild").click();
  await expect(page.getByText("The storage was rebuilt.")).toBeVisible();
  await syncNow(second);
  await expect(chatLinks(second)).toHaveText([/Private words/]);

  rmSync(join(server.folder, "log"), { recursive: true });
  await syncNow(page);
  expect(logOf(server)).not.toEqual([]);

  writeFileSync(join(server.folder, "header.json"), '{"version":99}');
  await button(page, "Sync now").click();
  await expect(page.getByRole("alert")).toContainText("Update the app");
});

test("a secret reaches another device only when both turn that on, and locked keys hold sync up", async ({
  page,
  profile,
  serve,
}) => {
  const server = await serve(webDavServer);
  const second = await profile();
  await page.goto("/settings/secrets");
  await button(page, "Add a secret").click();
  await field(page, "Name").fill("WEATHER_KEY");
  await field(page, "Value").fill("sunny");
  await button(page, "Save").click();
  await expect(button(page, "Replace WEATHER_KEY")).toBeVisible();
  for (const device of [page, second]) await connect(device, server);
  const include = async (device) => {
    await device.goto("/settings/sync");
    await device.getByRole("switch", { name: "Include API keys and secrets" }).check();
    await syncNow(device);
  };
  await include(second);
  await second.goto("/settings/secrets");
  await expect(second.getByText("No secrets yet")).toBeVisible();
  await include(page);
  await syncNow(second);
  await second.goto("/settings/secrets");
  await expect(button(second, "Replace WEATHER_KEY")).toBeVisible();

  await second.goto("/settings/models");
  await button(second, "Set a passphrase").click();
  for (const label of ["New passphrase", "Repeat it"])
    await field(second, label).fill("the lock on my keys");
  await button(second, "Set passphrase").click();
  await expect(button(second, "Lock now")).toBeVisible();
  await second.goto("/settings/sync");
  await expect(syncStatus(second)).toHaveText("Sync is locked");
  await button(second, "Unlock").click();
  await field(second, "Passphrase").fill("the lock on my keys");
  await button(second.getByRole("dialog"), "Unlock").click();
  await expect(syncStatus(second)).toHaveText("Synced");
});
