import { expect, test } from "vitest";
import { utf8 } from "../../src/lib/encoding/bytes";
import { statesSchema } from "../../src/sync/protocol/objects";
import { addChat } from "../support/store";
import { devices, filePart, newDevice, objectsOf, plant, sync } from "./devices";

const DAY_MS = 24 * 60 * 60_000;
const SMALL = { tuning: { segmentRecords: 5, mostSegments: 3 } };

const writes = (storage) => storage.requests.filter((request) => /^(put|delete)/.test(request));

/** Every state on the storage, decrypted. */
async function storedStates(storage) {
  const objects = await objectsOf(storage);
  const paths = storage.paths("").filter((path) => /\.(edit|bulk|\d+)$/.test(path));
  const contents = await Promise.all(paths.map((path) => objects.read(path, statesSchema)));
  return contents.flatMap(({ states }) => states);
}

test("the storage sees no text, title, id or file hash", async () => {
  const [storage, a] = await devices(1);
  const { chat } = await addChat(a.store, ["Confidential title"]);
  const file = await filePart(a.store, "Confidential file");
  await a.reply(chat.id, "", { parts: [file] });
  await a.store.vault.set("secret:KEY", "Confidential key");
  await a.sync({ secrets: true });
  const all = [...storage.objects]
    .map(([path, bytes]) => path + Buffer.from(bytes).toString("latin1"))
    .join();
  expect(storage.objects.size).toBe(5);
  for (const word of ["Confidential", "notes.txt", "text/plain", chat.id, file.fileId])
    expect(all).not.toContain(word);
});

test("a pass with nothing to do reads the header and one listing", async () => {
  const [storage, a, b] = await devices(2, SMALL);
  await addChat(a.store, [..."abcdefghijkl"]);
  await sync(a, b, a, b);
  storage.requests = [];
  await b.sync();
  expect(storage.requests).toEqual(["get header.json", "list log"]);
});

test.each([
  ["altered", (bytes) => bytes.with(20, bytes[20] ^ 1)],
  ["cut short", (bytes) => bytes.slice(0, 5)],
  ["swapped for another", (_, other) => other],
])(
  "a segment that was %s is reported and changes nothing, until a rebuild heals it",
  async (_, spoil) => {
    const [storage, a, b] = await devices(2);
    const { chat } = await addChat(a.store, ["First"]);
    await sync(a, b);
    await a.reply(chat.id, "Second");
    await a.sync();
    const [first, second] = storage.paths("log/");
    storage.objects.set(second, spoil(storage.objects.get(second), storage.objects.get(first)));
    const before = await b.dump();
    await expect(b.sync()).rejects.toMatchObject({
      kind: "damaged",
      message: expect.stringContaining(second),
    });
    expect(await b.dump()).toEqual(before);

    await b.sync({ rebuild: true });
    await sync(a, b);
    expect(await b.texts(chat.id)).toEqual(["First", "Second"]);
  },
);

test("a device deletes its own upload that was cut off, and sends it again", async () => {
  const [storage, a, b] = await devices(2);
  await addChat(a.store, ["Whole"]);
  a.intercept = (proceed, method, _, bytes) => {
    if (method !== "put") return proceed();
    proceed(bytes.slice(0, 40));
    throw new Error("power cut");
  };
  await expect(a.sync()).rejects.toThrow("power cut");
  a.intercept = undefined;
  await sync(a, b);
  expect(await b.titles()).toEqual(["Whole"]);
  expect(storage.paths("log/")).toHaveLength(1);
});

test("a change made during its record's upload is sent in the next pass", async () => {
  const [, a, b] = await devices(2);
  const { chat } = await addChat(a.store, ["Before"]);
  a.intercept = async (proceed, method) => {
    if (method === "put") await a.update("chats", chat.id, { title: "During" });
    return proceed();
  };
  await sync(a, a, b);
  expect(await b.titles()).toEqual(["During"]);
});

test.each([
  ["header", (storage) => storage.objects.set("header.json", utf8('{"version":3}'))],
  ["segment", (storage) => plant(storage, "chats", { id: "c" }, { version: 3 })],
])("a %s in a newer format stops all writing", async (_, upgrade) => {
  const [storage, a] = await devices(1);
  await upgrade(storage);
  await addChat(a.store, ["Kept here"]);
  storage.requests = [];
  await expect(a.sync({ rebuild: true })).rejects.toMatchObject({ kind: "newer" });
  expect(writes(storage)).toEqual([]);
  expect(await a.titles()).toEqual(["Kept here"]);
});

test("a storage that was emptied or set up anew is reported, and not written to", async () => {
  const [[storage, a], [other]] = [await devices(1), await devices(0)];
  await addChat(a.store, ["Mine"]);
  storage.objects.clear();
  await expect(a.sync()).rejects.toThrow("header.json on the storage is missing");
  storage.objects.set("header.json", other.objects.get("header.json"));
  await expect(a.sync()).rejects.toThrow("another library");
  expect(writes(storage)).toEqual([]);
});

test("tables and fields of a later version keep their content and stamps in a snapshot", async () => {
  const [storage, a] = await devices(1);
  const note = { id: "n/1", colour: "red", constructor: 1 };
  const setting = { id: "s", createdAt: 1, updatedAt: 1, value: 1, scope: "work" };
  await plant(storage, "notes", note);
  await plant(storage, "settings", setting);
  const before = await storedStates(storage);
  await a.sync({ rebuild: true });
  expect(storage.paths("log/other")).toEqual([]);
  expect(await storedStates(storage)).toEqual(expect.arrayContaining(before));
});

test.each([
  ["is not valid", "messages", { id: "m", status: 7 }],
  ["may not travel", "local", { id: "deviceId", createdAt: 1, updatedAt: 1, value: "x" }],
])("a record that %s is reported, and left on the storage", async (_, table, record) => {
  const [storage, a] = await devices(1);
  const path = await plant(storage, table, record);
  const before = await a.get(table, record.id);
  await expect(a.sync({ rebuild: true })).rejects.toThrow("cannot read 1 record");
  expect(await a.get(table, record.id)).toEqual(before);
  expect(storage.objects.has(path)).toBe(true);
});

test("the log stays bounded, and a device that was away for all of it catches up", async () => {
  const [storage, a, b] = await devices(2, SMALL);
  const [{ chat }, gone] = [await addChat(a.store, ["Long"]), await addChat(a.store, ["Gone"])];
  await sync(a, b);
  await b.reply(chat.id, "Written while away");
  await a.purge("chats", gone.chat.id);
  for (let day = 0; day < 40; day++) {
    a.skewMs += 5 * DAY_MS;
    await a.reply(chat.id, `Day ${day}`);
    await a.sync();
    expect(storage.paths("log/").length).toBeLessThanOrEqual(7);
  }
  await sync(b, a);
  expect(await b.titles()).toEqual(["Long"]);
  expect(await b.texts(chat.id)).toHaveLength(42);
  expect(await b.dump()).toEqual(await a.dump());
  expect(new Set(storage.paths("snapshots/").map((path) => path.split(".")[0])).size).toBe(1);
});

test("purged content leaves the storage, and a device that is in step does not read the snapshot", async () => {
  const [storage, a, b] = await devices(2);
  const { chat } = await addChat(a.store, ["Regret"]);
  await a.reply(chat.id, "", { parts: [await filePart(a.store, "Regret")] });
  await addChat(a.store, ["Stays"]);
  await sync(a, b);
  await a.purge("chats", chat.id);
  storage.time += DAY_MS;
  await a.sync();
  expect(JSON.stringify(await storedStates(storage))).not.toContain("Regret");

  storage.requests = [];
  await b.sync();
  expect(await b.titles()).toEqual(["Stays"]);
  expect(storage.requests.filter((request) => request.includes("snapshots/"))).toEqual([]);
  a.skewMs += DAY_MS;
  await a.sync();
  expect(storage.paths("files/")).toEqual([]);
});

test("a join that is cut off goes on from the part that it had reached", async () => {
  const [storage, a, b] = await devices(2, SMALL);
  await addChat(a.store, Array.from({ length: 40 }, String));
  await a.sync();
  b.intercept = (proceed, _, path) =>
    path.endsWith(".6") ? Promise.reject(new Error("tunnel")) : proceed();
  await expect(b.sync()).rejects.toThrow("tunnel");
  b.intercept = undefined;
  storage.requests = [];
  await b.sync();
  expect(storage.requests.filter((request) => /snapshot\.[0-5]$/.test(request))).toEqual([]);
  expect(await b.dump()).toEqual(await a.dump());
});

test("a device that connects again uploads nothing that the storage has", async () => {
  const [storage, a] = await devices(1, SMALL);
  await addChat(a.store, [..."abcdefghijkl"]);
  await a.sync();
  await a.purge("local", "syncCursor");
  storage.requests = [];
  await a.sync();
  expect(writes(storage)).toEqual([]);
});

test("a file is uploaded once, fetched only when it is opened, and refused if it was swapped", async () => {
  const [storage, a, b] = await devices(2);
  const { chat } = await addChat(a.store, ["Files"]);
  const [one, two] = [await filePart(a.store, "one"), await filePart(a.store, "two")];
  for (const parts of [[one], [one, two]]) {
    await a.reply(chat.id, "", { parts });
    await sync(a, b);
  }
  expect(writes(storage).filter((request) => request.includes("files/"))).toHaveLength(2);
  expect(await b.store.files.ids()).toEqual([]);
  const blob = await b.store.files.get(one.fileId);
  expect([await blob.text(), blob.type]).toEqual(["one", "text/plain"]);

  const [first, second] = storage.paths("files/");
  storage.objects.set(second, storage.objects.get(first));
  await expect(b.store.files.get(two.fileId)).rejects.toThrow("damaged");
  expect(await b.store.files.ids()).toEqual([one.fileId]);
});

test("keys travel only between devices that turned that on, and leave when it is turned off", async () => {
  const [storage, a, b] = await devices(2);
  const origin = "https://models.example";
  const share = async (...order) => {
    for (const device of order) await device.sync({ secrets: true });
  };
  await a.store.vault.set("provider:p", "one", origin);
  for (const id of ["sync:access", "config:last"]) await a.store.vault.set(id, "mine");
  await a.sync();
  expect(storage.paths("log/")).toEqual([]);
  await share(a);
  await b.sync();
  expect(await b.store.vault.list()).toEqual([]);
  await share(b);
  expect(await b.store.vault.list()).toMatchObject([{ id: "provider:p", origin }]);

  b.skewMs = -DAY_MS;
  await b.store.vault.set("provider:p", "two", origin);
  await share(b, a);
  expect(await a.store.vault.get("provider:p", origin)).toBe("two");
  await a.store.vault.delete("provider:p");
  await share(a, b, a);
  expect([await a.store.vault.list("provider:"), await b.store.vault.list()]).toEqual([[], []]);
  await sync(a, b);
  expect(storage.paths("log/")).toEqual([]);
});

test("a log that someone emptied is filled again", async () => {
  const [storage, a] = await devices(1);
  await addChat(a.store, ["Mine"]);
  await a.sync();
  for (const path of storage.paths("log/")) storage.objects.delete(path);
  const b = await newDevice(storage);
  await sync(a, b);
  expect(await b.titles()).toEqual(["Mine"]);
});
