import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { newId } from "../../src/lib";
import { keepStrayTyping, restoreText, strayTyping } from "../../src/library/documents/editing";
import { documentRecords } from "../../src/library/documents/records";
import { listTrash, purgeTrash, setTrashed, takeIn } from "../../src/store";
import { backupOf, importing } from "../exchange/support";
import { seedRandomness } from "../support/random";
import { testStore } from "../support/store";
import { comeToRest, devices, discard, sync } from "../sync/devices";
import { addDocument, caughtUp, opened, storedText } from "./support";

afterEach(() => vi.restoreAllMocks());

const bytesOf = (batches) =>
  batches.flatMap(({ updates }) => updates).reduce((sum, { length }) => sum + length, 0);

async function type(session, at, words) {
  session.text.insert(at, words);
  await session.save();
}

test("three devices that edit one document offline converge, and no typing is lost", async () => {
  const met = { folds: 0, deletions: 0 };
  const kinds = [
    ...Array(6).fill("type"),
    ...Array(5).fill("paste"),
    "delete",
    "delete",
    "sync",
    "sync",
    "cut-off",
    "reopen",
  ];
  const step = fc.tuple(fc.constantFrom(...kinds), fc.nat(2), fc.nat(9999));
  const history = fc.array(fc.noBias(step), { minLength: 110, maxLength: 140 });

  const property = fc.asyncProperty(history, fc.nat(), async (steps, seed) => {
    seedRandomness(seed);
    const [storage, ...all] = await devices(3, { tuning: { segmentRecords: 5, mostSegments: 4 } });
    const id = await addDocument(all[0].store, "<start>");
    await sync(...all);
    const sessions = await Promise.all(all.map(({ store }) => opened(store, id)));
    const kept = new Set(["<start>"]);

    for (const [number, [kind, index, choice]] of steps.entries()) {
      const [device, session] = [all[index], sessions[index]];
      const words = [...session.text.toJSON().matchAll(/<[^>]*>/g)];
      const word = words[choice % words.length];
      if (kind === "type" || kind === "paste") {
        const typed = `<${number} é🙂${kind === "paste" ? "x".repeat(4000 + choice) : ""}>`;
        kept.add(typed);
        await type(session, word?.index ?? 0, typed);
      } else if (kind === "delete" && word) {
        kept.delete(word[0]);
        session.text.delete(word.index, word[0].length);
        await session.save();
        met.deletions++;
      } else if (kind === "reopen") {
        session.close();
        sessions[index] = await opened(device.store, id);
      } else {
        let left = kind === "cut-off" ? choice % 6 : Infinity;
        device.intercept = (proceed) =>
          left-- > 0 ? proceed() : Promise.reject(new Error("Offline"));
        await device.sync().catch((error) => expect(error.message).toContain("Offline"));
        device.intercept = undefined;
      }
      await caughtUp(device.store);
    }

    await comeToRest(storage, all);
    const text = await storedText(all[0].store, id);
    expect(text.match(/<[^>]*>/g).sort()).toEqual([...kept].sort());
    expect(text).toHaveLength([...kept].join("").length);
    for (const [index, { store }] of all.entries()) {
      expect(await storedText(store, id)).toBe(text);
      expect(sessions[index].text.toJSON()).toBe(text);
    }
    met.folds += await all[0].store.db.log.filter(({ deleted }) => deleted).count();
    await discard(all);
  });
  await fc.assert(property, {
    seed: Number(process.env.DOCUMENT_SEED ?? 23),
    numRuns: Number(process.env.DOCUMENT_RUNS ?? 2),
    endOnFailure: true,
  });
  expect(met.folds).toBeGreaterThan(0);
  expect(met.deletions).toBeGreaterThan(0);
}, 300_000);

test("two tabs that type at once both keep their work", async () => {
  const name = newId();
  const stores = [await testStore({ name }), await testStore({ name })];
  const id = await addDocument(stores[0], "middle");
  const [a, b] = await Promise.all(stores.map((store) => opened(store, id)));
  await Promise.all([type(a, 0, "first "), type(b, 6, " last")]);
  await expect
    .poll(() => [a, b].map(({ text }) => text.toJSON()))
    .toEqual(Array(2).fill("first middle last"));
  a.undo.undo();
  expect(a.text.toJSON()).toBe("middle last");
});

test("typing is saved within half a second, and again after a write that failed", async () => {
  const store = await testStore();
  const id = await addDocument(store, "");
  const failure = vi.spyOn(store, "write").mockRejectedValueOnce(new Error("The disk is full"));
  const session = await opened(store, id);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  try {
    for (const letter of "keys") {
      session.text.insert(session.text.length, letter);
      await vi.advanceTimersByTimeAsync(110);
    }
    expect([failure.mock.calls.length, session.failing.get()]).toEqual([1, true]);
    await vi.advanceTimersByTimeAsync(2000);
  } finally {
    vi.useRealTimers();
  }
  await expect.poll(session.failing.get).toBe(false);
  expect(await storedText(store, id)).toBe("keys");
});

test("the stored updates stay bounded, however much is typed and deleted", async () => {
  const store = await testStore();
  const id = await addDocument(store, "Kept.");
  const session = await opened(store, id);
  for (let round = 0; round < 150; round++) {
    session.text.delete(5, session.text.length - 5);
    await type(session, 5, "x".repeat(round % 3 ? 2100 : 30_000));
    const batches = await store.read.documentUpdates(id);
    expect(batches.length).toBeLessThanOrEqual(25);
    expect(bytesOf(batches)).toBeLessThan(200_000);
  }
  expect(await storedText(store, id)).toBe(session.text.toJSON());
});

test("a sentence uploads as little from a document of 1 MB as from an empty one", async () => {
  const [, device] = await devices(1);
  const uploaded = [];
  for (const text of ["", Array.from({ length: 45_000 }, () => newId()).join(" ")]) {
    const session = await opened(device.store, await addDocument(device.store, text));
    await device.sync();
    let bytes = 0;
    device.intercept = (proceed, method, _, body) => (
      (bytes += method === "put" ? body.length : 0),
      proceed()
    );
    session.history.beforeEdit({ removedChars: 0, addedChars: 22 });
    await type(session, text.length, "One sentence is added.");
    await device.sync();
    uploaded.push(bytes);
  }
  expect(uploaded[0]).toBeGreaterThan(0);
  expect(uploaded[1]).toBeLessThan(uploaded[0] * 1.1);
});

test("a device that stops in the middle of uploading a fold leaves the others their text", async () => {
  const [, a, b] = await devices(2, { tuning: { segmentRecords: 1 } });
  const id = await addDocument(a.store, "Start.");
  const session = await opened(a.store, id);
  await sync(a, b);
  while (await a.get("documentUpdates", `${id}-start`)) await type(session, 6, "x".repeat(40_000));
  let uploads = 0;
  a.intercept = (proceed, method) =>
    method === "put" && ++uploads > 2 ? Promise.reject(new Error("Offline")) : proceed();
  await expect(a.sync()).rejects.toThrow("Offline");
  await b.sync();
  expect(await storedText(b.store, id)).toMatch(/^Start\./);
});

test("typing that a purge on another device did not know of is in the trash, and can be kept", async () => {
  const [storage, ...all] = await devices(3);
  const [a, b, c] = all;
  const id = await addDocument(a.store, "Old text.");
  await sync(...all);
  await type(await opened(b.store, id), 9, " Typed offline.");
  await sync(b, c);
  await setTrashed(a.store, "documents", [id], true);
  await purgeTrash(a.store, await listTrash(a.store));
  await sync(a, c);
  await comeToRest(storage, all);

  for (const { store } of all) {
    expect((await listTrash(store)).map(({ record }) => record.title)).toEqual(["Plan"]);
    expect(strayTyping(await opened(store, id))).toBe(" Typed offline.");
  }
  const session = await opened(a.store, id);
  keepStrayTyping(session);
  expect([session.text.toJSON(), strayTyping(session)]).toEqual([" Typed offline.", ""]);
});

test("importing a document again doubles nothing, even after edits and a fold", async () => {
  const store = await testStore();
  const source = { id: "artifact", createdAt: 5, title: "Poem", text: "Roses\r\n", chatId: "chat" };
  expect(documentRecords(source)).toEqual(documentRecords(source));
  await takeIn(store, documentRecords(source).value, "missing");
  const session = await opened(store, "artifact");
  while (await store.read.get("documentUpdates", "artifact-start"))
    await type(session, 7, "x".repeat(40_000));
  await takeIn(store, documentRecords(source).value, "missing");
  expect(await storedText(store, "artifact")).toMatch(/^Roses\r\nx+$/);
  expect(documentRecords({ ...source, text: "é".repeat(3 * 2 ** 20) }).error).toContain(
    "limit of 5 MB",
  );
});

test("a backup brings a document whole, and merges with what was typed since", async () => {
  const [source, target] = [await testStore(), await testStore()];
  const id = await addDocument(source, "Shared.");
  await importing(target, await backupOf(source), "backup.zip");
  await type(await opened(source, id), 0, "Here. ");
  await type(await opened(target, id), 7, " There.");
  await importing(target, await backupOf(source), "backup.zip");
  expect(await storedText(target, id)).toBe("Here. Shared. There.");
});

test("a damaged update hides none of the others", async () => {
  const store = await testStore();
  const id = await addDocument(store, "Sound.");
  await store.write((tx) =>
    tx.update("documentUpdates", `${id}-start`, { updates: [Uint8Array.of(9, 200)] }),
  );
  expect((await opened(store, id)).text.toJSON()).toBe("Sound.");
});

test("restoring a version keeps the text that it replaces, and another device's typing", async () => {
  const [storage, a, b] = await devices(2);
  const id = await addDocument(a.store, "One\nTwo, changed\nThree\n");
  await sync(a, b);
  const session = await opened(a.store, id);
  await restoreText(session, "One\nTwo\nThree\n");
  await session.save();
  await type(await opened(b.store, id), 3, " more");
  await comeToRest(storage, [a, b]);
  expect(await storedText(b.store, id)).toBe("One more\nTwo\nThree\n");
  expect(await b.store.read.versions(id)).toMatchObject([{ text: "One\nTwo, changed\nThree\n" }]);
});
