import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { textOf } from "../../src/domain/part";
import { newChat } from "../../src/domain/tables/chat";
import { createReplica } from "../../src/store/replica/replica";
import { SyncError } from "../../src/sync/failure";
import { seedRandomness } from "../support/random";
import { comeToRest, devices, discard, filePart, newDevice, tool } from "./devices";

const RUNS = Number(process.env.SYNC_RUNS ?? 20);
const SEED = Number(process.env.SYNC_SEED ?? 1);
const YEAR_MS = 365 * 24 * 60 * 60_000;

/** So small that a short history fills segments, folds them and writes snapshots. */
const tuning = { segmentRecords: 4, mostSegments: 3, purgeSnapshotMs: 20_000 };

const pick = (items, choice) => items[choice % items.length];

/** Each step acts as one device, and notes in `world` what must hold at the end. */
const STEPS = {
  async startChat(world, device) {
    const chat = await device.put("chats", newChat({ createdAt: device.now() }));
    world.chats.add(chat.id);
    await write(world, device, chat);
  },
  reply: withChat(write),
  startAnswer: withChat((world, device, chat) =>
    write(world, device, chat, { status: "streaming", deviceId: device.store.deviceId }),
  ),
  attach: withChat(async (world, device, chat) => {
    const text = world.word();
    const parts = [{ type: "text", text }, await filePart(device.store, text)];
    world.words.set(text, (await device.reply(chat.id, "", { parts })).id);
  }),
  /** Goes on with an unfinished answer, whoever began it. */
  async extendAnswer(world, device, choice) {
    const answer = pick(await device.store.read.messagesWithStatus(["streaming"]), choice);
    if (!answer) return;
    const text = world.word();
    const parts = [...answer.parts, { type: "text", text }];
    await device.update("messages", answer.id, { parts, deviceId: device.store.deviceId });
    world.words.set(text, answer.id);
  },
  rename: withChat((world, device, { id }) => device.update("chats", id, { title: world.word() })),
  trash: withChat((_, device, { id }) => device.update("chats", id, { trashedAt: device.now() })),
  untrash: withChat(async (world, device, { id, trashedAt }) => {
    if (trashedAt !== undefined) world.untrashed.add(id);
    await device.update("chats", id, { trashedAt: undefined });
  }),
  purge: withChat(async (world, device, { id }) => {
    for (const message of await device.store.read.messages(id)) {
      world.purged.add(message.id);
      for (const part of message.parts) world.purgedWords.add(part.text);
    }
    world.purged.add(id);
    await device.purge("chats", id);
  }),
  async editTool(world, device) {
    const [before, source] = [await device.get("modules", "t"), world.word()];
    world.sources.delete(before?.source);
    world.sources.add(source);
    await device.put("modules", { ...before, ...tool("t", source) });
  },
  setClock(_, device, choice) {
    device.skewMs = pick([0, -YEAR_MS, YEAR_MS, -5000, 5000], choice);
  },
  toggleOffline(_, device) {
    device.isOffline = !device.isOffline;
  },
  sync: (_, device) => attemptPass(device),
  syncAllAtOnce: (world) => Promise.all(world.devices.map((device) => attemptPass(device))),
  rebuild: (_, device) => attemptPass(device, undefined, { rebuild: true }),
  /** The device dies at its nth write, which reaches the storage not at all, in part or in full. */
  async crash(world, device, choice) {
    let writesLeft = pick([0, 0, 0, 1, 1, 2, 3, 5, 8], Math.floor(choice / 3));
    await attemptPass(device, (proceed, method, _path, bytes) => {
      if (writesLeft >= 0 && !["put", "delete"].includes(method)) return proceed();
      if (writesLeft-- > 0) return proceed();
      if (writesLeft === -1) {
        world.crashes++;
        if (choice % 3 > 0) proceed(choice % 3 === 1 ? bytes?.slice(0, bytes.length >> 1) : bytes);
      }
      throw new SyncError("unreachable", "crashed");
    });
  },
};
const WEIGHTS = {
  sync: 9,
  reply: 4,
  crash: 4,
  syncAllAtOnce: 2,
  extendAnswer: 2,
  editTool: 2,
  purge: 2,
  startChat: 2,
};

function withChat(step) {
  return async (world, device, choice) => {
    const chat = pick(await device.store.read.all("chats"), choice);
    if (chat) await step(world, device, chat);
  };
}

async function write(world, device, chat, fields) {
  const text = world.word();
  world.words.set(text, (await device.reply(chat.id, text, fields)).id);
}

/** Only the network may fail a pass, or another device's upload that was cut off. */
async function attemptPass(device, intercept, options) {
  device.intercept = device.isOffline
    ? () => Promise.reject(new SyncError("unreachable", "offline"))
    : intercept;
  try {
    await device.sync(options);
  } catch (error) {
    if (!["unreachable", "damaged"].includes(error.kind)) throw error;
  }
}

afterEach(() => vi.restoreAllMocks());

function expectNothingLost(world, { chats, messages, modules, versions }) {
  const byId = new Map(messages.map((message) => [message.id, message]));
  const allText = messages.map(({ parts }) => textOf(parts)).join("");
  for (const [word, messageId] of world.words) {
    const wasPurged = world.purged.has(messageId) || world.purgedWords.has(word);
    if (!wasPurged) expect(allText).toContain(word);
  }
  for (const { id, chatId, parentId, depth } of messages) {
    expect(world.purged).not.toContain(id);
    expect(chats.map((chat) => chat.id)).toContain(chatId);
    expect(depth).toBe(parentId === null ? 0 : byId.get(parentId)?.depth + 1);
  }
  for (const id of world.chats) {
    const chat = chats.find((found) => found.id === id);
    if (!world.purged.has(id)) expect(chat).toBeDefined();
    else if (chat && !world.untrashed.has(id)) expect(chat.trashedAt).toBeDefined();
    if (chat && !world.untrashed.has(id)) expect(byId.get(chat.leafId)?.chatId).toBe(id);
  }
  const kept = [...modules.map(({ source }) => source), ...versions.map(({ text }) => text)];
  for (const source of world.sources) expect(kept).toContain(source);
}

test(
  "three devices that edit, delete, go offline, crash in mid-upload and keep wrong time converge, and lose no message",
  async () => {
    const names = Object.keys(STEPS).flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));
    const step = fc.tuple(fc.constantFrom(...names), fc.nat(2), fc.nat(999));
    const history = fc.array(fc.noBias(step), { minLength: 1, maxLength: 70, size: "max" });
    const met = { crashes: 0, snapshots: 0, rescues: 0, versions: 0 };

    const property = fc.asyncProperty(history, fc.nat(), async (steps, seed) => {
      seedRandomness(seed);
      let [time, words] = [Date.UTC(2026, 0, 1), 0];
      const options = { tuning, time: () => time };
      const [storage, ...all] = await devices(3, options);
      const world = {
        ...{ chats: new Set(), words: new Map(), sources: new Set(), untrashed: new Set() },
        ...{ purged: new Set(), purgedWords: new Set(), crashes: 0 },
        devices: all,
        word: () => `<${++words}>`,
      };
      for (const [name, index, choice] of [
        ["startChat", 0],
        ["sync", 0],
        ["sync", 1],
        ["sync", 2],
        ...steps,
      ]) {
        storage.time = time += 1000;
        await STEPS[name](world, all[index], choice);
      }
      for (const device of all) device.isOffline = false;
      for (const device of all) await attemptPass(device);
      await comeToRest(storage, all);
      const newcomer = await newDevice(storage, options);
      await newcomer.sync();

      const state = await newcomer.dump();
      for (const device of all) {
        expect(await device.dump()).toEqual(state);
        expect(await createReplica(device.store).hasUnsent()).toBe(false);
      }
      expectNothingLost(world, state);
      for (const { fileIds = [], parts } of state.messages)
        for (const id of fileIds)
          expect(await (await newcomer.store.files.get(id))?.text()).toBe(parts[0].text);
      expect(storage.paths("log/").length).toBeLessThanOrEqual(2 * tuning.mostSegments + 1);

      met.crashes += world.crashes;
      met.snapshots += storage.paths("snapshots/").length;
      met.rescues += state.chats.filter(({ id }) => world.purged.has(id)).length;
      met.versions += state.versions.length;
      await discard([...all, newcomer]);
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
    for (const [event, count] of Object.entries(met)) expect(count, event).toBeGreaterThan(0);
  },
  60_000 + RUNS * 3000,
);
