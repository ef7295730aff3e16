import { newMessage } from "../src/domain/tables/message";
import { button, composer, messages } from "./support/actions";
import { expectAccessible } from "./support/axe";
import { chatLink, menuItem, projectRecord } from "./support/library";
import { chatRecords, seed } from "./support/seed";
import { expect, test } from "./support/test";

const field = (page) => page.getByRole("searchbox", { name: "Search" });
const results = (page) => page.getByRole("list", { name: "Search results" }).getByRole("listitem");
const filler = (count) => Array.from({ length: count }, (_, n) => `Line ${n}`);

test("a result on another branch, far up a long chat, opens at its message", async ({ page }) => {
  const long = chatRecords(filler(300), { title: "Long" });
  const parts = [{ type: "text", text: "Crème brûlée in C++ & 100%25 <b>数据库</b>" }];
  const aside = newMessage(long.chats[0].id, long.messages[4], { role: "assistant", parts });
  await seed(page, long, { messages: [aside] });

  await page.goto(`/s?q=${encodeURIComponent("c++ 100%25")}`);
  await expect(field(page)).toHaveValue("c++ 100%25");
  await expect(results(page).locator("mark")).toHaveText(["C++", "100%25"]);
  await field(page).fill("");
  await field(page).pressSequentially('"CREME brulee" 据库');
  await expect(results(page).locator("mark")).toHaveText(["Crème brûlée", "据库"]);
  await expectAccessible(page);

  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await expect(messages(page).filter({ hasText: "Crème brûlée" })).toBeInViewport();
  await page.goBack();
  await expect(field(page)).toHaveValue('"CREME brulee" 据库');

  await field(page).fill("line");
  await expect(page.getByText("300 results")).toBeVisible();
  await results(page).nth(19).scrollIntoViewIfNeeded();
  await expect(results(page).nth(20)).toBeAttached();
  await field(page).fill("x".repeat(1001));
  await expect(page.getByRole("alert")).toContainText("1,000 characters");
});

test("filters narrow the results, which follow another tab's changes", async ({
  page,
  context,
}) => {
  const old = chatRecords(["otter one", "otter two"], {
    title: "Old",
    projectId: "Zoo",
    createdAt: +new Date("2020-06-15T12:00"),
  });
  old.messages[1].model = "mock/large";
  await seed(page, old, chatRecords(["otter three"], { title: "Fresh" }), projectRecord("Zoo"));
  await page.goto("/s?q=otter");
  await expect(results(page)).toHaveText([/three/, /two/, /one/]);

  const filter = (name, label) => page.getByRole("combobox", { name }).selectOption({ label });
  for (const [name, label, expected] of [
    ["Project", "Zoo", [/two/, /one/]],
    ["Model", "large", [/two/, /one/]],
    ["Written by", "You", [/three/, /one/]],
    ["Date", "Past 7 days", [/three/]],
  ]) {
    await filter(name, label);
    await expect(results(page)).toHaveText(expected);
    await button(page, "Clear filters").click();
    await expect(results(page)).toHaveCount(3);
  }
  await filter("Date", "Between dates");
  await page.getByLabel("Last day").fill("2020-06-15");
  await expect(page).toHaveURL(/to=2020-06-15/);
  await page.reload();
  await expect(results(page)).toHaveText([/two/, /one/]);

  const other = await context.newPage();
  await other.goto("/new");
  await chatLink(other, "Old").click({ button: "right" });
  await menuItem(other, "Delete").click();
  await expect(page.getByText("Nothing found")).toBeVisible();
  await button(other, "Undo").click();
  await expect(results(page)).toHaveCount(2);
});

test("find-in-chat steps through matches that were not drawn", async ({ page }) => {
  const result = { ok: true, text: "a needle in the output" };
  const texts = filler(400);
  texts[3] = `${filler(80).join("\n\n")}\n\nThe first **Needle**, and a NÉEDLE`;
  texts[201] = [{ type: "call", callId: "1", name: "look", args: "{}", state: "done", result }];
  texts[398] = "The last needle";
  const chat = chatRecords(texts);
  await seed(page, chat);
  await page.goto(`/c/${chat.chats[0].id}`);
  await expect(page.getByText("The last needle")).toBeVisible();
  await expect(page.getByText("The first")).toHaveCount(0);

  await button(page, "Chat options").waitFor();
  await page.keyboard.press("ControlOrMeta+f");
  const bar = page.getByRole("search", { name: "Find in chat" });
  await expect(bar.getByRole("textbox")).toBeFocused();
  await page.keyboard.type("needle");
  await expect(bar.getByRole("status")).toHaveText("4 of 4");
  await page.keyboard.press("Shift+Enter");
  await expect(bar).toContainText("Result of look: a needle in the output");
  await expect(page.getByRole("group", { name: "Tool call: look" })).toBeInViewport();
  await expectAccessible(page);

  const current = () => page.evaluate(() => [...CSS.highlights.get("found-current")].join());
  for (const word of ["NÉEDLE", "Needle"]) {
    await page.keyboard.press("Shift+Enter");
    await expect.poll(current).toBe(word);
    await expect(page.getByText("The first")).toBeInViewport();
  }
  await page.keyboard.press("Escape");
  await expect(bar).toBeHidden();
  await expect(composer(page)).toBeFocused();
});
