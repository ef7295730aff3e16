import { expect, onTestFinished, test, vi } from "vitest";
import { newChat } from "../../src/domain/tables/chat";
import { adjacentChat, watchChatMarks, watchRecentChats } from "../../src/store/queries/chat-list";
import { chatRows } from "../../src/ui/chat-list/chat-rows";
import { addChat, testStore } from "../support/store";

const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

async function library(count, fieldsOf) {
  const store = await testStore();
  const chats = Array.from({ length: count }, (_, n) => newChat({ id: `c${n}`, ...fieldsOf(n) }));
  await store.write((tx) => tx.putMany("chats", chats));
  const reports = [];
  const watcher = watchRecentChats(store, (value) => reports.push(value), expect.unreachable);
  onTestFinished(watcher.stop);
  await eventually(() => expect(reports).toHaveLength(1));
  return { store, chats, watcher, reports, ids: () => reports.at(-1).chats.map(({ id }) => id) };
}

test("the list starts with one page and the pinned chats, and takes in an old chat that wakes", async () => {
  const { store, ids, reports } = await library(200, (n) => ({
    activeAt: 1000 - n,
    pinnedAt: n === 199 ? 1 : undefined,
    archivedAt: n === 1 ? 1 : undefined,
  }));
  expect(ids()).toHaveLength(40);
  expect([...ids().slice(0, 2), ids().at(-1)]).toEqual(["c0", "c2", "c199"]);
  expect(reports[0].complete).toBe(false);

  await store.write(async (tx) => {
    await tx.update("chats", "c150", { activeAt: 2000 });
    await tx.update("chats", "c0", { trashedAt: 1 });
  });
  await eventually(() => expect(ids().slice(0, 2)).toEqual(["c150", "c2"]));
});

test("paging and stepping reach every chat even when all have the same time", async () => {
  const { store, watcher } = await library(170, () => ({ activeAt: 5 }));
  const all = await watcher.all();
  expect(all).toHaveLength(170);
  expect(await adjacentChat(store, all[50], "older")).toEqual(all[51]);
  expect(await adjacentChat(store, all[50], "newer")).toEqual(all[49]);
  expect(await adjacentChat(store, all[0], "newer")).toBeUndefined();
});

test("marks follow an answer's status, and its saves read neither messages nor chats", async () => {
  const { store, reports } = await library(0, () => ({}));
  const { chat, messages } = await addChat(store, ["question", "answer"]);
  const update = (patch) => store.write((tx) => tx.update("messages", messages[1].id, patch));
  const marks = [];
  onTestFinished(
    watchChatMarks(store, (value) => marks.push(value.get(chat.id)), expect.unreachable),
  );
  await update({ status: "streaming" });
  await eventually(() => expect(marks.at(-1)).toBe("answering"));

  const reads = vi.spyOn(store.read, "messagesWithStatus");
  const listed = reports.length;
  for (const text of ["a", "ab", "abc"]) await update({ parts: [{ type: "text", text }] });
  await update({ status: "waiting" });
  await eventually(() => expect(marks.at(-1)).toBe("waiting"));
  expect(reads).toHaveBeenCalledOnce();
  expect(reports).toHaveLength(listed);
  await update({ status: "done" });
  await eventually(() => expect(marks.at(-1)).toBeUndefined());
});

test("chats are grouped by local day and month, below the pinned ones", () => {
  const at = (time, fields) => newChat({ title: "·", activeAt: +new Date(time), ...fields });
  const chats = [
    at("2031-01-01T00:00"),
    at("2030-03-10T00:00"),
    at("2030-03-09T23:59"),
    at("2030-03-03T00:00"),
    at("2030-03-02T23:59"),
    at("2030-02-01T00:00"),
    at("2030-01-31T23:59", { pinnedAt: 1, title: "pin" }),
    at("2029-02-01T00:00"),
    at(0),
    { ...at(0), activeAt: -1e20 },
  ];
  const rows = chatRows(chats, +new Date("2030-03-10T09:00")).map((row) => row.title ?? row);
  expect(rows.join(" ")).toBe(
    "Pinned pin Today · · Yesterday · Previous 7 days · Previous 30 days · February 2030 · February 2029 · Undated · ·",
  );
});

test("the latest chat is found behind any number that are archived or in the trash", async () => {
  const store = await testStore();
  const hidden = Array.from({ length: 40 }, (_, n) =>
    newChat({ activeAt: 100 + n, [n % 2 ? "trashedAt" : "archivedAt"]: 1 }),
  );
  await store.write((tx) => tx.putMany("chats", hidden));
  expect(await store.read.latestChat()).toBeUndefined();
  const listed = [1, 2].map((activeAt) => newChat({ activeAt }));
  await store.write((tx) => tx.putMany("chats", listed));
  expect((await store.read.latestChat()).id).toBe(listed[1].id);
  expect(await store.read.lastActiveAt()).toBe(139);
});
