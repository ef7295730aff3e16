import { ask, button, composer, PHONE, send } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chatLink, chatList, command, menuItem, projectRecord } from "./support/library";
import { chatRecords, seed } from "./support/seed";
import { expect, test } from "./support/test";

const DAY_MS = 24 * 60 * 60_000;
const daysOld = (title, days) => chatRecords([title], { createdAt: Date.now() - days * DAY_MS });
const lines = (page) => chatList(page).locator("h2, a");

async function choose(page, title, item) {
  await chatLink(page, title).click({ button: "right" });
  await menuItem(page, item).click();
}

test("chats are grouped by date, and can be pinned, renamed, moved and archived", async ({
  page,
}) => {
  await seed(
    page,
    daysOld("Apples", 0),
    daysOld("Beans", 4),
    daysOld("Corn", 20),
    projectRecord("Farm"),
  );
  await page.goto("/new");
  await expect(lines(page)).toHaveText([
    "Today",
    "Apples",
    "Previous 7 days",
    "Beans",
    "Previous 30 days",
    "Corn",
  ]);

  await choose(page, "Corn", "Pin");
  await choose(page, "Beans", "Rename");
  const name = page.getByRole("textbox", { name: "Name" });
  await name.fill("<b>豆</b>");
  await name.dispatchEvent("keydown", { key: "Enter", isComposing: true });
  await expectAccessible(page);
  await name.press("Enter");
  await expect(lines(page)).toHaveText([
    "Pinned",
    "Corn",
    "Today",
    "Apples",
    "Previous 7 days",
    "<b>豆</b>",
  ]);

  await choose(page, "Apples", "Move to project");
  await page.getByRole("combobox").fill("Orchard");
  await page.getByRole("option", { name: "New project “Orchard”" }).click();
  const project = page.getByRole("link", { name: "Orchard" });
  await chatLink(page, "Corn").dragTo(project);
  await project.click();
  const members = page.getByRole("navigation", { name: "In this project" }).getByRole("link");
  await expect(members).toHaveText(["Corn", "Apples"]);

  await choose(page, "Apples", "Archive");
  await expect(chatLink(page, "Apples")).toBeHidden();
  await button(page, "More").click();
  await menuItem(page, "Archive").click();
  await page
    .getByRole("navigation", { name: "Archive" })
    .getByRole("link")
    .click({ button: "right" });
  await expectAccessible(page);
  await menuItem(page, "Unarchive").click();
  await expect(chatLink(page, "Apples")).toBeVisible();
  await expect(page.getByText("The archive is empty")).toBeVisible();
});

test("a long list draws few rows, and is worked by keyboard alone", async ({ page }) => {
  await seed(page, ...Array.from({ length: 300 }, (_, n) => daysOld(`Chat ${n}`, n)));
  await page.goto("/new");
  await chatLink(page, "Chat 0").waitFor();
  const { keyboard } = page;
  await keyboard.press("ControlOrMeta+Shift+E");
  await keyboard.press("End");
  await expect(chatLink(page, "Chat 299")).toBeFocused();
  await expect(chatLink(page, "Chat 299")).toBeInViewport();
  expect(await chatList(page).getByRole("link").count()).toBeLessThan(40);

  for (const key of ["ArrowUp", "Shift+ArrowUp", "Shift+ArrowUp"]) await keyboard.press(key);
  await expect(page.getByText("3 selected")).toBeVisible();
  await expectAccessible(page);
  await keyboard.press("Delete");
  await expect(page.getByText("3 chats moved to the trash")).toBeVisible();
  await expect(chatLink(page, "Chat 299")).toBeFocused();
  await keyboard.press("ControlOrMeta+z");
  await expect(chatLink(page, "Chat 297")).toBeVisible();

  await keyboard.press("F2");
  await expect(page.getByRole("textbox", { name: "Name" })).toBeFocused();
  await keyboard.type("Oldest\n");
  await expect(chatLink(page, "Oldest")).toBeFocused();
  await keyboard.press("Shift+F10");
  await expect(menuItem(page, "Rename")).toBeFocused();
  for (const key of ["ArrowDown", "Enter"]) await keyboard.press(key);
  await expect(page.getByRole("heading", { name: "Pinned" })).toBeVisible();
  await expect(chatLink(page, "Oldest")).toBeFocused();
  for (const key of ["ArrowDown", "Enter"]) await keyboard.press(key);
  await expect(page.getByRole("heading", { name: "Chat 0", level: 1 })).toBeVisible();
  await keyboard.press("Alt+Shift+ArrowDown");
  await expect(page.getByRole("heading", { name: "Chat 1", level: 1 })).toBeVisible();

  await keyboard.press("ControlOrMeta+a");
  await expect(page.getByText("300 selected")).toBeVisible();
  await keyboard.press("Escape");
  await expect(page.getByText("300 selected")).toBeHidden();
});

test("a chat is marked while it answers and while it awaits approval", async ({ page, model }) => {
  await page.goto("/new");
  await composer(page).waitFor();
  await command(page, "fetch_page");
  await expect(button(page, "Tools: 1")).toBeVisible();
  const answer = model.hold();
  await send(page, "Add it up");
  const stream = await answer.stream;
  await page.getByRole("link", { name: "New chat" }).click();
  const marks = chatList(page).getByRole("img");
  await expect(marks).toHaveAccessibleName("Answering");

  stream.call("fetch_page", { url: model.url });
  answer.end();
  await expect(marks).toHaveAccessibleName("Awaiting approval");
  await chatLink(page, "Add it up").click();
  await button(page, "Skip").click();
  await expect(marks).toHaveCount(0);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("chats are selected by touch in the drawer, and a deletion can be undone there", async ({
    page,
  }) => {
    await seed(page, daysOld("Apples", 0), daysOld("Beans", 1));
    await page.goto("/new");
    await button(page, "Show sidebar").tap();
    await button(chatList(page), "Options").first().tap();
    await menuItem(page, "Select").tap();
    await chatLink(page, "Beans").tap();
    await button(page, "Delete").tap();
    await expect(chatList(page).getByRole("link")).toHaveCount(0);
    await button(page, "Undo").tap();
    await chatLink(page, "Beans").tap();
    await expect(chatList(page)).toBeHidden();
    await expect(page.getByRole("heading", { name: "Beans" })).toBeVisible();
  });
});

test("the keyboard comes back to the open chat, not to the one last clicked", async ({
  page,
  model,
}) => {
  await seed(page, daysOld("Old", 3));
  await page.goto("/new");
  await chatLink(page, "Old").click();
  await page.getByRole("link", { name: "New chat" }).click();
  await ask(page, model, "Fresh");
  await page.keyboard.press("ControlOrMeta+Shift+E");
  await expect(chatLink(page, "Fresh")).toBeFocused();
});

test("the root opens the latest chat, past a page of archived ones and an old pinned one", async ({
  page,
}) => {
  const archived = Array.from({ length: 50 }, () => chatRecords(["Archived"], { archivedAt: 1 }));
  const latest = daysOld("Latest", 2);
  await seed(page, ...archived, latest, chatRecords(["Pinned"], { createdAt: 1, pinnedAt: 1 }));
  await page.goto("/");
  await expect(page).toHaveURL(`/c/${latest.chats[0].id}`);
});
