import fc from "fast-check";
import { expect, test } from "vitest";
import { newChat } from "../../src/domain/tables/chat";
import { openLibrary } from "../../src/sync/protocol/header";
import { devicesWithFolders, discard, filePart } from "./devices";

const DAY_MS = 24 * 60 * 60_000;
const SMALL = { segmentRecords: 2, mostSegments: 2, purgeSnapshotMs: 0, orphanFileMs: 0 };

/** A sync program: it notes each write and deletion, and delivers them when, and as whole as, it is told to. */
function carrier(all) {
  const deleted = new Set();
  const underWay = [];
  for (const from of all)
    from.intercept = (proceed, method, path, bytes) => {
      if (method === "put") deleted.delete(path);
      if (method === "delete") deleted.add(path);
      if (method === "put" || method === "delete")
        for (const to of all) if (to !== from) underWay.push({ to, path, bytes });
      return proceed();
    };
  function deliver(index, isWhole = true) {
    const [{ to, path, bytes }] = isWhole ? underWay.splice(index, 1) : [underWay[index]];
    if (!bytes && deleted.has(path)) to.folder.objects.delete(path);
    else if (bytes && !deleted.has(path))
      void to.folder.remote().put(path, isWhole ? bytes : bytes.slice(0, bytes.length / 2));
  }
  const deliverAll = (wanted = () => true) => {
    for (let index; (index = underWay.findLastIndex(({ path }) => wanted(path))) >= 0;)
      deliver(index);
  };
  return { underWay, deliver, deliverAll };
}

const patiently = (device) => device.sync().catch((error) => expect(error.kind).toBe("arriving"));

async function addChat(device, title) {
  const { id } = await device.put("chats", newChat({ title }));
  await device.reply(id, "", { parts: [await filePart(device.store, title)] });
  return id;
}

test("whatever comes late, out of order or half-written, all devices end with every chat and file", async () => {
  const step = fc.tuple(
    fc.constantFrom("write", "write", "purge", "sync", "sync", "sync", "whole", "whole", "half"),
    fc.nat(2),
    fc.nat(1000),
  );
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 40, maxLength: 60 }),
    async (steps) => {
      const all = await devicesWithFolders(3, { tuning: SMALL });
      const { underWay, deliver, deliverAll } = carrier(all);
      const kept = new Map();
      for (const [index, [action, who, pick]] of steps.entries()) {
        const device = all[who];
        if (action === "write") kept.set(await addChat(device, `chat ${index}`), `chat ${index}`);
        else if (action === "sync") await patiently(device);
        else if (action === "purge") {
          const [chat] = await device.store.read.all("chats");
          // One whose message is still on its way would rightly come back, in the trash.
          if (!chat || (await device.texts(chat.id)).length === 0) continue;
          await device.purge("chats", chat.id);
          kept.delete(chat.id);
        } else
          for (let count = 1; count < 5 && underWay.length > 0; count++)
            deliver((pick * count) % underWay.length, action === "whole");
      }
      do {
        for (const device of all) {
          deliverAll();
          await device.sync();
        }
      } while (underWay.length > 0);

      for (const device of all) {
        expect(await device.titles()).toEqual([...kept.values()].sort());
        for (const [id, title] of kept) {
          const [{ fileIds }] = await device.store.read.messages(id);
          expect(await (await device.store.files.get(fileIds[0])).text()).toBe(title);
        }
      }
      await discard(all);
    },
  );
  await fc.assert(property, { numRuns: 3, seed: 1, endOnFailure: true });
});

test("a file that comes before its record is kept, and one that nothing names goes after 30 days", async () => {
  const [a, b] = await devicesWithFolders(2, { tuning: SMALL });
  const { deliverAll } = carrier([a, b]);
  await addChat(b, "early");
  await b.sync();
  deliverAll((path) => path.startsWith("files/"));
  await a.purge("chats", await addChat(a, "gone"));
  await a.sync({ rebuild: true });
  await a.sync({ rebuild: true });
  expect(a.folder.paths("files/")).toHaveLength(1);
  a.skewMs = 31 * DAY_MS;
  await a.sync();
  expect(a.folder.paths("files/")).toEqual([]);
});

test("old parts that come before their manifest are kept", async () => {
  const [a, b] = await devicesWithFolders(2, { tuning: SMALL });
  const { deliverAll } = carrier([a, b]);
  await addChat(b, "from long ago");
  await b.sync({ rebuild: true });
  deliverAll((path) => path.startsWith("snapshots/"));
  a.folder.time += 8 * DAY_MS;
  await addChat(a, "new");
  await a.sync({ rebuild: true });
  await a.sync({ rebuild: true });
  deliverAll();
  await a.sync();
  expect(await a.titles()).toEqual(["from long ago", "new"]);
});

test.each([
  ["half a header", "header.json"],
  ["only an attachment", `files/${"a".repeat(64)}`],
])("a folder with %s is not taken for an empty one", async (_, path) => {
  const [{ folder }] = await devicesWithFolders(1);
  folder.objects.clear();
  folder.objects.set(path, new Uint8Array(3));
  const remote = { ...folder.remote(), isCarried: true };
  await expect(openLibrary(remote, "words", true)).rejects.toThrow("still being copied");
  expect([...folder.objects]).toEqual([[path, new Uint8Array(3)]]);
});
