import { composer, lastAnswer } from "../e2e/support/actions";
import { chatRecords, seed } from "../e2e/support/seed";
import { configure, expect, test } from "../e2e/support/test";
import { moduleRecord } from "../e2e/support/tool-calls";
import { median, reportRatio } from "./support/report";

const WARM_UP = 3;
const ROUNDS = 21;
const HOOKS = {
  beforeSend: '({ text }) => ({ text: text.replace(/\\d{16}/g, "[card]") })',
  beforeRequest: '({ system }) => ({ system: system + "Use metric units." })',
};
const THREE = ["beforeSend", "beforeSend", "beforeRequest"].map((name) =>
  moduleRecord(`export const hooks = { ${name}: ${HOOKS[name]} };`, { hooks: [name] }),
);

/** Notes the time from Enter until the request leaves the page. */
function timeSends() {
  let pressedAt;
  addEventListener("keydown", () => (pressedAt = performance.now()), true);
  const send = fetch;
  window.times = [];
  window.fetch = (...args) => {
    if (String(args[0]).endsWith("/chat/completions"))
      window.times.push(performance.now() - pressedAt);
    return send(...args);
  };
}

test("Sending with hooks", async ({ browser, baseURL, model }) => {
  async function open(modules, query = "") {
    const context = await browser.newContext({ baseURL, serviceWorkers: "block" });
    await configure(context, model.config);
    await context.addInitScript(timeSends);
    const page = await context.newPage();
    const records = chatRecords(["Hello", "Hi"]);
    await seed(page, records, { modules });
    await page.goto(`/c/${records.chats[0].id}${query}`);
    return page;
  }
  // In safe mode the loop has no hooks' extension at all, as before there were hooks.
  const pages = [await open([], "?safe"), await open([]), await open(THREE)];
  // Its banner would leave less of the chat to draw.
  await pages[0]
    .getByRole("status")
    .filter({ hasText: "Safe mode" })
    .evaluate((banner) => (banner.style.display = "none"));
  // They take turns, each time in another order, so that the machine's load falls on all alike.
  for (let round = 0; round < WARM_UP + ROUNDS; round++)
    for (const step of pages.keys()) {
      const index = (round % 2 ? round + step : round + pages.length - step) % pages.length;
      const page = pages[index];
      model.reply(`Answer ${round}.`);
      await composer(page).fill("Pay with 4111111111111111");
      await composer(page).press("Enter");
      await expect(lastAnswer(page)).toContainText(`Answer ${round}.`);
      await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
      expect(/\[card]/.test(JSON.stringify(model.bodies.at(-1)))).toBe(index === 2);
    }
  const [without, none, three] = await Promise.all(
    pages.map(async (page) => median((await page.evaluate(() => window.times)).slice(WARM_UP))),
  );
  reportRatio("No hooks, against none possible", {
    value: none,
    baseline: without,
    unit: "ms",
    atMost: 1.05,
  });
  reportRatio("Three warm hooks, against none", {
    value: three,
    baseline: none,
    unit: "ms",
    atMost: 1.2,
  });
  for (const page of pages) await page.context().close();
});
