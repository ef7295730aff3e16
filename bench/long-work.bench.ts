import { once } from "node:events";
import { createServer } from "node:http";
import { button, composer, lastAnswer, send } from "../e2e/support/actions";
import { serveApp } from "../e2e/support/app-server";
import { chatRecords, seed } from "../e2e/support/seed";
import { expect } from "../e2e/support/test";
import { moduleRecord } from "../e2e/support/tool-calls";
import { DEFAULT_CONFIG } from "../src/domain/site/config";
import { openBarePage, test } from "./support/profiles";
import { median, reportRatio } from "./support/report";

const ROUNDS = 100;
const RESULT_CHARS = 50_000;
const SENDS = 15;

/**
 * A provider that parses nothing, and an app server that names it: a route in the browser would
 * copy each request to the test. `times` has when each request had arrived whole, and was answered.
 */
async function withProvider(replyTo, work) {
  const times = [];
  const provider = createServer(async (request, response) => {
    response.setHeader("access-control-allow-origin", "*");
    response.setHeader("access-control-allow-headers", "*, authorization");
    response.setHeader("access-control-max-age", "600");
    if (request.method !== "POST") return response.end('{"data":[{"id":"m"}]}');
    await once(request.resume(), "end");
    times.push(performance.timeOrigin + performance.now());
    const delta = replyTo(times.length);
    const choice = { index: 0, delta, finish_reason: delta.tool_calls ? "tool_calls" : "stop" };
    response.setHeader("content-type", "text/event-stream");
    response.end(`data: ${JSON.stringify({ choices: [choice] })}\n\ndata: [DONE]\n\n`);
  });
  await once(provider.listen(0, "127.0.0.1"), "listening");
  const baseUrl = `http://127.0.0.1:${provider.address().port}/v1`;
  const providers = [{ id: "p", name: "P", protocol: "openai-chat", baseUrl, models: ["m"] }];
  const chosen = { providers, defaultModel: "p/m", autoTitle: false, defaultTools: [] };
  const app = await serveApp({ config: { ...DEFAULT_CONFIG, ...chosen } });
  try {
    await work({ appUrl: app.url, baseUrl, times });
    return times;
  } finally {
    provider.close().closeAllConnections();
    await app.close();
  }
}

const callOf = (round) => ({
  index: 0,
  id: `call_${round}`,
  type: "function",
  function: { name: "page", arguments: `{"number":${round}}` },
});

async function bareRounds({ url, rounds, chars }) {
  const messages = [{ role: "user", content: "Go" }];
  for (let round = 1; round <= rounds; round++) {
    const body = JSON.stringify({ model: "m", stream: true, messages });
    const headers = { "content-type": "application/json" };
    const events = await (await fetch(url, { method: "POST", headers, body })).text();
    const { delta } = JSON.parse(events.split("\n")[0].slice(6)).choices[0];
    const content = `${round} `.repeat(chars).slice(0, chars);
    const step = [
      { role: "assistant", ...delta },
      { role: "tool", tool_call_id: `call_${round}`, content },
    ];
    for (const [index, message] of step.entries())
      await window.commit([{ id: `${round}.${index}`, chatId: "c", ...message }]);
    messages.push(...step);
  }
}

test(`Long work: ${ROUNDS} tool rounds with results of 50 kB`, async ({ visit }) => {
  const replyTo = (round) => ({ tool_calls: [callOf(round)] });
  const bare = await withProvider(replyTo, ({ baseUrl }) =>
    visit("bare", async (page) => {
      await openBarePage(page);
      const url = `${baseUrl}/chat/completions`;
      await page.evaluate(bareRounds, { url, rounds: ROUNDS, chars: RESULT_CHARS });
    }),
  );
  const app = await withProvider(replyTo, ({ appUrl, times }) =>
    visit("app", async (page) => {
      const module = moduleRecord(`/** Reads a page. */
        export function page(number: number) {
          return \`\${number} \`.repeat(${RESULT_CHARS}).slice(0, ${RESULT_CHARS});
        }`);
      const records = chatRecords(["Hello", "Hi"], { tools: [module.id] });
      await page.goto(appUrl);
      await seed(page, records, { modules: [module] });
      await page.goto(`${appUrl}/c/${records.chats[0].id}`);
      await send(page, "Go");
      // A turn pauses after each 25 rounds. The page is not polled meanwhile.
      for (let pause = 25; pause <= ROUNDS; pause += 25) {
        await expect.poll(() => times.length, { intervals: [100] }).toBe(pause);
        if (pause < ROUNDS) await button(page, "Continue").click();
      }
    }),
  );
  for (const round of [24, ROUNDS]) {
    const around = (times) =>
      median(
        Array.from({ length: 7 }, (_, back) => times[round - 1 - back] - times[round - 2 - back]),
      );
    reportRatio(`From a reply to the next request, at round ${round}, against a bare page`, {
      value: around(app),
      baseline: around(bare),
      unit: "ms",
      atMost: 2,
    });
  }
});

test("Long work: Enter to request, in a chat of 1,000 messages", async ({ visit }) => {
  const waits = { short: [], long: [] };
  const texts = (count) =>
    Array.from({ length: count }, (_, index) => `Word ${index} `.repeat(index % 2 ? 80 : 12));
  await withProvider(
    () => ({ content: "OK" }),
    ({ appUrl, times }) =>
      visit("app", async (page) => {
        // Each send goes to a chat that has not been sent in, so that nothing of it is in memory.
        const chats = Array.from({ length: SENDS }, () => chatRecords(texts(1000)));
        await page.goto(appUrl);
        await seed(page, ...chats);
        await page.goto(appUrl);
        for (const {
          chats: [chat],
        } of chats)
          for (const [kind, path] of [
            ["short", "/new"],
            ["long", `/c/${chat.id}`],
          ]) {
            await page.evaluate((to) => history.pushState(null, "", to), path);
            await expect(lastAnswer(page)).toHaveCount(Number(kind === "long"));
            await composer(page).pressSequentially("Go on then", { delay: 60 });
            const pressed = await page.evaluateHandle(() => {
              const at = {};
              const note = ({ timeStamp }) => (at.ms = performance.timeOrigin + timeStamp);
              addEventListener("keydown", note, { once: true, capture: true });
              return at;
            });
            const before = times.length;
            await page.keyboard.press("Enter");
            await expect.poll(() => times.length).toBe(before + 1);
            waits[kind].push(times.at(-1) - (await pressed.evaluate(({ ms }) => ms)));
            await expect(lastAnswer(page)).toHaveAttribute("data-status", "done");
          }
      }),
  );
  reportRatio("Until the request has arrived, against an empty chat", {
    value: median(waits.long),
    baseline: median(waits.short),
    unit: "ms",
    atMost: 1.5,
  });
});
