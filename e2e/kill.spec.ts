// Kills the whole browser at seeded random moments, on one profile on disk, and checks what is
// there after each restart. WHITTLE_KILL_ROUNDS and WHITTLE_KILL_SEED set a longer or another run.
import { existsSync, readdirSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { textOf } from "../src/domain/part";
import { DEFAULT_CONFIG } from "../src/domain/site/config";
import { loopbackServer } from "../tests/support/loopback";
import { composer, lastAnswer, messages } from "./support/actions";
import { serveApp } from "./support/app-server";
import { mockModel } from "./support/mock-model";
import { withProfile } from "./support/profile";
import { chatRecords, seed } from "./support/seed";
import { expect, test } from "./support/test";
import { moduleRecord } from "./support/tool-calls";

const ROUNDS = Number(process.env.WHITTLE_KILL_ROUNDS ?? 4);
const SEED = Number(process.env.WHITTLE_KILL_SEED ?? 1);
const IMPORTED = { chats: 40, messages: 20 };

function readTables(page) {
  return page
    .evaluate(async () => {
      const done = (request) =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const db = await done(indexedDB.open("whittle"));
      const transaction = db.transaction(["chats", "messages"]);
      const tables = await Promise.all(
        ["chats", "messages"].map((name) => done(transaction.objectStore(name).getAll())),
      );
      db.close();
      return JSON.stringify(tables);
    })
    .then(JSON.parse);
}

/** An export in Claude's format. */
function exportFile(round) {
  const conversations = Array.from({ length: IMPORTED.chats }, (_, chat) => ({
    uuid: `${round}-${chat}`,
    name: "Imported",
    chat_messages: Array.from({ length: IMPORTED.messages }, (_, n) => ({
      uuid: `${round}-${chat}-${n}`,
      sender: n % 2 ? "assistant" : "human",
      text: `Imported ${n}`,
    })),
  }));
  return {
    name: "conversations.json",
    mimeType: "application/json",
    buffer: Buffer.from(JSON.stringify(conversations)),
  };
}

function expectWholeTrees(chats, stored) {
  const byId = new Map([...chats, ...stored].map((record) => [record.id, record]));
  const sizes = new Map();
  for (const { chatId } of stored) sizes.set(chatId, (sizes.get(chatId) ?? 0) + 1);
  const adrift = stored.filter(
    ({ chatId, parentId, depth }) =>
      !byId.has(chatId) || depth !== (parentId ? byId.get(parentId)?.depth + 1 : 0),
  );
  const broken = chats.filter(
    ({ id, leafId, title }) =>
      byId.get(leafId)?.chatId !== id ||
      (title === "Imported" && sizes.get(id) !== IMPORTED.messages),
  );
  expect({ adrift, broken }).toEqual({ adrift: [], broken: [] });
}

test("killing the browser loses no sent message and at most a second of an answer, and repeats no tool", async () => {
  test.setTimeout(60_000 + ROUNDS * 40_000);
  const model = await mockModel();
  const counter = await loopbackServer((_, response) => setTimeout(() => response.end("ran"), 300));
  const server = await serveApp({ config: { ...DEFAULT_CONFIG, ...model.config } });
  const tool = moduleRecord(
    `export const permissions = { network: ["${counter.url}"] };
    export async function ping(round: number) { return (await fetch("${counter.url}/" + round)).text(); }`,
    { network: [counter.url] },
  );
  const records = chatRecords(["Hello", "Hi"], { tools: [tool.id] });
  const chatUrl = new URL(`c/${records.chats[0].id}`, server.url).href;
  const shownAsSent = [];
  let wordTimes = [];
  let worstLossMs = 0;

  async function say(page, text) {
    await composer(page).fill(text);
    await composer(page).press("Enter");
    messages(page, "user")
      .getByText(text, { exact: true })
      .waitFor()
      .then(
        () => shownAsSent.push(text),
        () => undefined,
      );
  }

  /** Each starts its work, and resolves to the span of time within which the kill then falls. */
  const phases = [
    async (page, round) => (await say(page, `Sending ${round}`), 250),
    async (page, round) => {
      const held = model.hold();
      await say(page, `Streaming ${round}`);
      const stream = await held.stream;
      const times = (wordTimes = []);
      void (async () => {
        while (times === wordTimes) {
          stream.text(`word${times.push(Date.now())} `);
          await sleep(20);
        }
        held.end();
      })();
      await expect(lastAnswer(page)).toContainText("word1 ");
      return 2000;
    },
    async (page, round) => {
      model.reply({ calls: [{ name: "ping", args: { round } }] });
      await say(page, `Calling ${round}`);
      await expect(lastAnswer(page)).toContainText(`round: ${round}`);
      return 700;
    },
    async (page, round) => {
      await page.goto(new URL("settings/data", server.url).href);
      await page.getByLabel("Import", { exact: true }).setInputFiles(exportFile(round));
      return 1200;
    },
  ];

  await withProfile(async (launch) => {
    let { page, kill } = await launch();
    await page.goto(server.url);
    await seed(page, records, { modules: [tool] });
    await page.goto(chatUrl);

    for (const [round, draw] of fc
      .sample(fc.noBias(fc.nat(1000)), { seed: SEED, numRuns: ROUNDS })
      .entries()) {
      await sleep(((await phases[round % phases.length](page, round)) * draw) / 1000);
      const killedAt = Date.now();
      await kill();
      const times = wordTimes;
      wordTimes = [];

      ({ page, kill } = await launch());
      await page.goto(chatUrl);
      await expect(lastAnswer(page)).toHaveAttribute("data-status", /done|interrupted/);
      const [chats, stored] = await readTables(page);
      expectWholeTrees(chats, stored);
      const texts = stored.map(({ parts }) => textOf(parts));
      expect(
        shownAsSent.filter((text) => texts.filter((other) => other === text).length !== 1),
      ).toEqual([]);
      const runs = counter.requests.map(({ url }) => url);
      expect(runs).toEqual([...new Set(runs)]);
      if (times.length === 0) continue;
      const answer = stored.find(
        ({ id }) => id === chats.find((chat) => chat.id === records.chats[0].id).leafId,
      );
      const kept = textOf(answer.parts).split(" ").length - 1;
      worstLossMs = Math.max(worstLossMs, killedAt - (times[kept] ?? killedAt));
    }
  });

  console.log(
    `${ROUNDS} kills: ${shownAsSent.length} messages shown as sent, ${counter.requests.length} tool runs, at most ${worstLossMs} ms of an answer lost`,
  );
  expect(worstLossMs).toBeLessThanOrEqual(1000);
  await Promise.all([model.close(), counter.close(), server.close()]);
});

test("a write that a kill tore in two does not cost the database two starts later", async ({
  appServer,
}) => {
  const LOG_BLOCK_BYTES = 32_768;
  const kept = chatRecords(["Precious"]);
  const chatUrl = new URL(`c/${kept.chats[0].id}`, appServer.url).href;

  await withProfile(async (launch, folder) => {
    const first = await launch();
    await first.page.goto(appServer.url);
    await seed(first.page, kept);
    const stores = join(folder, "Default/IndexedDB");
    const log = readdirSync(stores, { recursive: true }).find((path) =>
      /leveldb.\d+\.log$/.test(path),
    );
    test.skip(!log, "This Chromium does not keep IndexedDB in LevelDB.");
    const blocks = Math.ceil(statSync(join(stores, log)).size / LOG_BLOCK_BYTES);
    await seed(first.page, chatRecords(Array.from({ length: 500 }, () => "Torn")));
    await first.kill();
    truncateSync(join(stores, log), (blocks + 1) * LOG_BLOCK_BYTES);

    const second = await launch();
    await second.page.goto(chatUrl);
    await expect.poll(() => existsSync(join(stores, log))).toBe(false);
    await second.kill();

    const { page } = await launch();
    await page.goto(chatUrl);
    await expect(messages(page)).toHaveText([/Precious/]);
    await expect(page.getByRole("navigation", { name: "Chats" }).getByRole("link")).toHaveText([
      "Precious",
    ]);
  });
});
