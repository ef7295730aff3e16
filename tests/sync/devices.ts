import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { stampAt } from "../../src/domain/merging/clock";
import { textOf } from "../../src/domain/part";
import { newMessage } from "../../src/domain/tables/message";
import { tablesFor } from "../../src/domain/tables/tables";
import { toBase64, utf8 } from "../../src/lib/encoding/bytes";
import { randomBytes } from "../../src/lib/encoding/cipher";

import { createEngine } from "../../src/sync/protocol/engine";
import { deriveKeys } from "../../src/sync/protocol/keys";
import { createObjects } from "../../src/sync/protocol/objects";
import { DEFAULT_TUNING } from "../../src/sync/protocol/pass";
import { fixturePath } from "../support/fixtures";
import { testStore } from "../support/store";

/** A storage in memory. `objects` maps each path to its bytes. */
function memoryStorage(files = []) {
  const objects = new Map(files);
  const times = new Map();
  const storage = { objects, time: 1, requests: [] };
  const under = (start) => [...objects.keys()].filter((path) => path.startsWith(start));
  /** Without the objects by which devices say that they are there. */
  storage.paths = (start) => under(start).filter((path) => !path.endsWith(".here"));
  const serve = {
    prepare: () => undefined,
    list: (folder) =>
      under(`${folder}/`).map((path) => ({
        name: path.slice(folder.length + 1),
        bytes: objects.get(path).length,
        modifiedAt: times.get(path),
      })),
    get: (path) => objects.get(path),
    size: (path) => objects.get(path)?.length,
    put(path, bytes) {
      objects.set(path, bytes);
      times.set(path, storage.time);
    },
    delete: (path) => void objects.delete(path),
  };
  /** A remote whose every request passes through `through(proceed, method, path, bytes)`. */
  storage.remote = (through = (proceed) => proceed()) =>
    Object.fromEntries(
      Object.entries(serve).map(([method, run]) => [
        method,
        async (path, bytes) => {
          storage.requests.push(`${method} ${path}`);
          return through((sent = bytes) => run(path, sent), method, path, bytes);
        },
      ]),
    );
  return storage;
}

/** The storage that a version wrote, from its fixture. */
export function frozenStorage(version) {
  const root = fixturePath(`sync-v${version}/whittle-sync`);
  const paths = readdirSync(root, { recursive: true }).filter((path) =>
    statSync(join(root, path)).isFile(),
  );
  return memoryStorage(
    paths.map((path) => [
      path.replaceAll(sep, "/"),
      new Uint8Array(readFileSync(join(root, path))),
    ]),
  );
}

/** A storage that holds an empty library. Its key is made directly, as deriving one is slow on purpose. */
function newLibrary() {
  const library = { master: randomBytes(32), fingerprint: toBase64(randomBytes(60)) };
  const key = { kdf: "PBKDF2-SHA-256", iterations: 1, salt: "", sealed: library.fingerprint };
  const header = utf8(JSON.stringify({ format: "whittle-sync", version: 1, key }));
  return Object.assign(memoryStorage([["header.json", header]]), { library });
}

/** A device with an empty database. Set its `skewMs`, or its `intercept` to stand in for the network. */
export async function newDevice(storage, { tuning, time = Date.now, name } = {}) {
  const device = { skewMs: 0, intercept: undefined };
  const now = () => time() + device.skewMs;
  const store = await testStore({ name, now });
  const remote = storage.remote((proceed, ...request) =>
    device.intercept ? device.intercept(proceed, ...request) : proceed(),
  );
  remote.isCarried = storage.isCarried;
  const { library } = storage;
  const engine = await createEngine({
    store,
    remote,
    library,
    now,
    tuning: { ...DEFAULT_TUNING, ...tuning },
  });
  store.files.setRemoteSource(engine.file);
  return Object.assign(device, {
    store,
    now,
    sync: engine.pass,
    get: store.read.get,
    put: (table, record) => store.write((tx) => tx.put(table, record)),
    update: (table, id, patch) => store.write((tx) => tx.update(table, id, patch)),
    purge: (table, id) => store.write((tx) => tx.purge(table, [id])),
    texts: async (chatId) => (await store.read.messages(chatId)).map(({ parts }) => textOf(parts)),
    titles: async () => (await store.read.all("chats")).map(({ title }) => title).sort(),
    /** Adds a message at the end of the chat's current branch. */
    reply: (chatId, text, fields = {}) =>
      store.write(async (tx) => {
        const { leafId } = await tx.get("chats", chatId);
        const parent = leafId ? await tx.get("messages", leafId) : undefined;
        const parts = [{ type: "text", text }];
        const message = newMessage(chatId, parent, {
          role: "user",
          parts,
          createdAt: now(),
          ...fields,
        });
        await tx.update("chats", chatId, { leafId: message.id });
        return tx.put("messages", message);
      }),
    /** Every synced record, by table. */
    async dump() {
      const tables = tablesFor("sync").map(async (table) => [table, await store.read.all(table)]);
      return Object.fromEntries(await Promise.all(tables));
    },
  });
}

/** Devices that each have their own copy of one folder, as `device.folder`. Nothing is carried by itself. */
export async function devicesWithFolders(count, options) {
  const { objects, library } = newLibrary();
  const made = Array.from({ length: count }, async () => {
    const folder = Object.assign(memoryStorage(objects), { library, isCarried: true });
    return Object.assign(await newDevice(folder, options), { folder });
  });
  return Promise.all(made);
}

export async function devices(count, options) {
  const storage = newLibrary();
  const made = Array.from({ length: count }, () => newDevice(storage, options));
  return [storage, ...(await Promise.all(made))];
}

/** fake-indexeddb keeps every transaction of a database, so a property test deletes those of each run. */
export async function discard(all) {
  for (const { store } of all) {
    store.close();
    await store.db.delete();
  }
}

/** Syncs the devices one after another. */
export async function sync(...order) {
  for (const device of order) await device.sync();
}

/** Syncs until a whole pass writes nothing. */
export async function comeToRest(storage, all) {
  for (let tries = 0; tries < 8; tries++) {
    storage.requests = [];
    for (const device of all) await device.sync();
    if (!storage.requests.some((request) => /^(put|delete)/.test(request))) return;
  }
  throw new Error("The devices never came to rest");
}

export const objectsOf = async (storage) =>
  createObjects(storage.remote(), await deriveKeys(storage.library.master));

/** Adds a segment as another version of the app might write it. */
export async function plant(storage, table, record, fields) {
  const stamp = stampAt(5, "other");
  const states = [{ table, key: record.id, stamps: { base: stamp, fields: {}, stamp }, record }];
  const path = `log/other-00000001-${table}.edit`;
  await (await objectsOf(storage)).write(path, { states, ...fields });
  return path;
}

export async function filePart(store, text) {
  const fileId = await store.files.put(new Blob([text], { type: "text/plain" }));
  return { type: "file", fileId, name: "notes.txt", mime: "text/plain", size: text.length };
}

export const tool = (id, source, fields) => ({ id, source, tools: [], autoRun: [], ...fields });
