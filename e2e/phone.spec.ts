import { ask, button, composer, lastAnswer, PHONE, saveTool, send } from "./support/actions";
import { expect, test } from "./support/test";

const bottomOf = (locator) => locator.evaluate((node) => node.getBoundingClientRect().bottom);

/** Headless Chromium has no keyboard. This reports one as Safari does, and leaves the page its size. */
const slideKeyboard = (page, height, offsetTop = 0) =>
  page.evaluate(
    (sizes) => {
      for (const [name, value] of Object.entries(sizes))
        Object.defineProperty(visualViewport, name, { value, configurable: true });
      visualViewport.dispatchEvent(new Event("resize"));
    },
    { height, offsetTop },
  );

const setHidden = (page, hidden) =>
  page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);

test.describe("on a phone", () => {
  test.use(PHONE);

  test("the composer and dialogs stay above the keyboard, and Back closes what is on top", async ({
    page,
    model,
  }) => {
    await page.goto("/f");
    await button(page, "Show sidebar").tap();
    const drawer = page.getByRole("dialog", { name: "Sidebar" });
    await drawer.getByRole("link", { name: "New chat" }).tap();
    await ask(page, model, "Hello");
    const chat = page.url();

    await slideKeyboard(page, 400, 60);
    await expect.poll(() => bottomOf(button(page, "Send"))).toBeLessThanOrEqual(460);
    expect((await page.getByRole("heading", { level: 1 }).boundingBox()).y).toBeGreaterThan(60);
    await button(page, "Share").tap();
    const dialog = page.getByRole("dialog");
    await expect(dialog.getByRole("textbox", { name: "Share link" })).toBeAttached();
    expect(await bottomOf(dialog)).toBeLessThanOrEqual(460);
    expect((await dialog.boundingBox()).y).toBeGreaterThanOrEqual(60);
    await slideKeyboard(page, 740);
    expect(await bottomOf(composer(page))).toBeGreaterThan(600);

    const back = () => page.evaluate(() => history.back());
    await back();
    await expect(dialog).toBeHidden();
    await button(page, "Show sidebar").tap();
    await expect(drawer).toBeVisible();
    await back();
    await expect(drawer).toBeHidden();
    await expect(page).toHaveURL(chat);

    // Modals that were closed in other ways cost no press of Back.
    await button(page, "Share").tap();
    await button(dialog, "Close").tap();
    await back();
    await expect(page).toHaveURL(/\/f$/);
  });
});

test.describe("out of sight", () => {
  test.use({ permissions: ["notifications"], serviceWorkers: "allow" });

  test("the screen stays on for an answer, and a hidden chat calls the user back", async ({
    page,
    model,
  }) => {
    await page.addInitScript(() => {
      window.seen = { awake: 0, badge: 0, notes: [] };
      // Asking Chromium for its notifications while it shows one can make it forget that one.
      const { showNotification } = ServiceWorkerRegistration.prototype;
      ServiceWorkerRegistration.prototype.showNotification = async function (title, options) {
        await showNotification.call(this, title, options);
        seen.notes = [options.body];
      };
      navigator.wakeLock.request = async () => (seen.awake++, { release: () => seen.awake-- });
      navigator.setAppBadge = async (count) => void (seen.badge = count);
      navigator.clearAppBadge = async () => void (seen.badge = 0);
    });
    const seen = () => page.evaluate(() => window.seen);
    await saveTool(page, "/** Adds. */ export const add = (a: number) => a + 1;");
    await page.goto("/settings/app");
    await page.evaluate(() => navigator.serviceWorker.ready.then(Boolean));
    const wanted = page.getByRole("switch", { name: /when a hidden chat finishes/ });
    await wanted.click();
    await expect(wanted).toBeChecked();
    await page.getByRole("link", { name: "New chat" }).click();

    const first = model.hold();
    await send(page, "@fn:add one");
    const stream = await first.stream;
    await expect.poll(seen).toEqual({ awake: 1, badge: 0, notes: [] });
    await setHidden(page, true);
    stream.call("add", { a: 1 });
    first.end();
    await expect.poll(seen).toEqual({ awake: 0, badge: 1, notes: ["A tool is waiting for you."] });
    await setHidden(page, false);
    await expect.poll(seen).toMatchObject({ awake: 0, badge: 0 });

    const second = model.hold();
    await button(page, "Run").click();
    (await second.stream).text("Two");
    await setHidden(page, true);
    second.end();
    await expect.poll(seen).toEqual({ awake: 0, badge: 1, notes: ["The answer is ready."] });
  });
});

test("a frozen tab does not hold up another, and writes nothing over it when it thaws", async ({
  page,
  context,
  model,
}) => {
  await page.goto("/new");
  const first = model.hold();
  await send(page, "Count");
  const stale = await first.stream;
  stale.text("One. ");
  const other = await context.newPage();
  await expect(page).toHaveURL(/\/c\//);
  await other.goto(page.url());
  await expect(lastAnswer(other)).toContainText("One.");

  // Chromium does not freeze a page that is under test, and the debugger halts it just as well.
  const debug = await context.newCDPSession(page);
  await debug.send("Debugger.enable");
  const paused = new Promise((resolve) => debug.once("Debugger.paused", resolve));
  void page.evaluate("debugger");
  await paused;
  stale.text("Stale.");
  await expect(lastAnswer(other)).toHaveAttribute("data-status", "interrupted");
  const second = model.hold();
  await button(other, "Continue").click();
  const fresh = await second.stream;

  await debug.send("Debugger.resume");
  first.end();
  fresh.text("Two.");
  await expect(lastAnswer(page)).toContainText("Two.");
  second.end();
  for (const tab of [page, other]) {
    await expect(lastAnswer(tab)).toHaveAttribute("data-status", "done");
    await expect(lastAnswer(tab)).not.toContainText("Stale");
  }
});
