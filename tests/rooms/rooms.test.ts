import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { holdsOutsideContent, keepsToItself, LIMITS, textOf } from "../../src/domain";
import { outlineOf, packMessage, unpackMessage } from "../../src/exchange/share";
import { createRooms, readInvitation } from "../../src/rooms";
import { putEntries, readSeats } from "../../src/rooms/journal";
import { toEntries } from "../../src/rooms/protocol/events";
import { setTrashed } from "../../src/store";
import { testStore } from "../support/store";
import { calls, says, testTurns } from "../support/turns";

const BASE = new URL("https://chat.example/");

// The rooms' own timers run only when a test waits, and the clock moves only when a test moves it.
let time;
beforeEach(() => {
  time = Date.now();
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
});
afterEach(() => vi.useRealTimers());

async function until(check) {
  for (let tries = 0; ; tries++)
    try {
      return await check();
    } catch (error) {
      if (tries > 2000) throw error;
      if (tries % 20 === 19) vi.advanceTimersByTime(1000);
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
}

function device(lines, store, turns) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const deps = {
    store,
    now: () => time,
    dial(_, __, events, hungUp) {
      lines.add(events);
      hungUp.addEventListener("abort", () => lines.delete(events));
      events.onState(
        "online",
        async (frame) => (lines.forEach((line) => line.onFrame(frame)), true),
      );
    },
    contend(_, lead, ended) {
      let term;
      const takeOver = () => {
        term?.abort();
        lead(AbortSignal.any([ended, (term = new AbortController()).signal]));
      };
      return (takeOver(), takeOver);
    },
    pack: (message, choices) => packMessage(store, message, choices),
    unpack: (bundle) => unpackMessage(store, bundle),
    outline: outlineOf,
    liveParts: () => undefined,
    addGuestMessage: turns?.addGuestMessage,
  };
  const rooms = createRooms(deps, stop.signal);
  const seat = async (chatId) => {
    const room = await until(() => {
      expect(rooms.seats.get()?.get(chatId)).toBeTypeOf("object");
      return rooms.seats.get().get(chatId);
    });
    const chat = () => store.read.get("chats", chatId);
    const branch = async () => store.read.branch((await chat()).leafId);
    const lines = async () =>
      (await branch()).map(({ author, parts }) => (author ? `${author}: ` : "") + textOf(parts));
    const shows = (...wanted) => until(async () => expect(await lines()).toEqual(wanted));
    return { store, rooms, chatId, room, chat, branch, lines, shows, view: room.view.get };
  };
  return { rooms, seat, stop };
}

async function hosted({ tools, mode = "write", choices = {}, before } = {}) {
  const lines = new Set();
  const loop = await testTurns({ tools });
  await (before ? before(loop) : loop.send("Hello"));
  const { chatId } = await loop.until("done");
  const start = () => device(lines, loop.store, loop.turns);
  const { rooms, seat, stop } = start();
  await rooms.goLive(chatId, {
    name: "Hana",
    mode,
    choices,
    base: BASE.href,
    relay: "wss://r.example/",
  });
  const host = await seat(chatId);
  async function knock(name, link = host.view().link) {
    const guest = device(lines, await testStore());
    return guest.seat(await guest.rooms.join(readInvitation(link.split("#")[1], BASE).value, name));
  }
  async function join(name) {
    const guest = await knock(name);
    await until(() => expect(guest.view().mode).toBeDefined());
    return guest;
  }
  return { loop, host, knock, join, stop, restart: () => start().seat(chatId) };
}

test("guests' copies follow the host's retries and deletions, and stay as ordinary chats", async () => {
  const { loop, host, join } = await hosted();
  const [ann, twin] = [await join("Ann"), await join(" ann\u202e ")];
  await ann.room.post("/new @fn:x", true);
  await twin.shows("Hana: Hello", "OK", "Ann: /new @fn:x");
  await twin.room.post("Me too", false);
  await host.shows("Hello", "OK", "Ann: /new @fn:x", "ann 2: Me too");
  expect(loop.requests).toHaveLength(1);
  expect([keepsToItself(await host.chat()), holdsOutsideContent(await host.branch())]).toEqual([
    true,
    true,
  ]);

  loop.reply(says("First"), says("Second"));
  await loop.send("Well?");
  await loop.turns.retry(await loop.until("done"), "p/m");
  await loop.turns.remove((await host.branch())[3]);
  await ann.shows("Hana: Hello", "OK", "/new @fn:x", "Hana: Well?", "Second");
  expect(JSON.stringify(loop.requests[1].turns)).toContain(
    'Ann\\", another person in this chat, wrote:\\n> /new',
  );
  expect(JSON.stringify(await ann.store.read.messages(ann.chatId))).not.toContain("Me too");

  await setTrashed(host.store, "chats", [host.chatId], true);
  await until(() => expect(ann.view().parting).toBe("ended"));
  await ann.rooms.close(ann.chatId);
  expect(await ann.chat()).toMatchObject({ live: "ended", title: "Hello", tools: [] });
  expect(await ann.lines()).toHaveLength(5);
  for (const { store } of [ann, host])
    await until(async () => expect(await store.read.count("rooms")).toBe(0));
});

test("a call that follows from a guest's message waits for the host, though its tool is automatic", async () => {
  const run = vi.fn(() => "ran");
  const before = (loop) => (loop.reply(calls(["act"]), says("Done")), loop.send("Act"));
  const { loop, host, join } = await hosted({
    mode: "ask",
    tools: [{ ref: "m#act", autoRun: true, run }],
    before,
  });
  expect(run).toHaveBeenCalledTimes(1);
  const ann = await join("Ann");
  loop.reply(calls(["act"]), says("Done again"));
  await ann.room.post("Act again", true);
  await until(() =>
    expect(ann.room.draft.get()).toMatchObject({ status: "waiting", parts: [{ name: "act" }] }),
  );

  // Writing on does not skip the call, as the host's own message would.
  await ann.room.post("Please", false);
  await until(async () => expect(await host.lines()).toContain("Ann: Please"));
  const waiting = (await host.branch()).at(-2);
  expect([waiting.status, run.mock.calls.length]).toEqual(["waiting", 1]);
  await loop.turns.decide(waiting, waiting.parts[0].callId, "run");
  await ann.shows("Hana: Act", "Done", "Act again", "Done again", "Please");

  loop.reply(calls(["act"]));
  await loop.send("Go on");
  await loop.until("waiting");
  expect(run).toHaveBeenCalledTimes(2);
});

test("guests get files within the limit, and nothing of memories, other chats or what was left out", async () => {
  async function before({ store, send, until }) {
    const file = async (name, size) => {
      const fileId = await store.files.put(new Blob([name.padEnd(size, "x")]));
      return { type: "file", fileId, name, mime: "text/plain", size };
    };
    await send("Look", {
      files: [await file("small", 300_000), await file("secret-large", LIMITS.roomFileBytes)],
    });
    const call = (name, fields) => ({
      type: "call",
      callId: name,
      name,
      tool: `builtin#${name}`,
      args: "{}",
      state: "done",
      result: { ok: true, text: "secret" },
      ...fields,
    });
    const parts = [
      { type: "reasoning", text: "secret thought" },
      call("remember", { args: '{"text":"secret"}' }),
      call("search_chats", { callerId: "run_python" }),
      call("run_python"),
      call("run_sql", { withheld: true }),
      call("run_bash", { result: { ok: true, text: "shown" } }),
      {
        type: "text",
        text: "OK",
        sources: [{ chatId: "c", title: "secret chat", passage: "secret" }],
      },
    ];
    const { id } = await until("done");
    await store.write((tx) => tx.update("messages", id, { parts }));
  }
  const { join } = await hosted({ choices: { reasoning: false }, before });
  const ann = await join("Ann");
  await until(async () => expect(await ann.branch()).toHaveLength(2));
  const [prompt, answer] = await ann.branch();
  expect((await ann.store.files.get(prompt.parts[0].fileId)).size).toBe(300_000);
  expect(textOf(prompt.parts)).toContain("A file was not shared");
  expect(JSON.stringify(answer)).toContain("shown");
  expect(JSON.stringify(await ann.store.read.all("rooms")).includes("secret")).toBe(false);
});

test("the host's rules hold: watching, 20 posts a minute, removal, and each post once across a restart", async () => {
  const { host: first, join, knock, stop, restart } = await hosted({ mode: "watch" });
  const ann = await join("Ann");
  expect((await ann.room.post("Hi", false)).error).toMatch(/only watch/);
  await first.room.setMode("write");
  await until(() => expect(ann.view().mode).toBe("write"));
  await ann.room.post("0", false);
  await first.shows("Hello", "OK", "Ann: 0");

  stop.abort();
  for (let count = 1; count < 20; count++) await ann.room.post(`${count}`, false);
  expect((await ann.room.post("20", false)).error).toMatch(/20 messages a minute/);
  expect((await ann.room.post("é".repeat(17_000), false)).error).toMatch(/32 kB/);
  time += 61_000;
  for (const text of ["20", "21"]) await ann.room.post(text, false);

  const host = await restart();
  const posts = (count) => Array.from({ length: count }, (_, index) => `Ann: ${index}`);
  await host.shows("Hello", "OK", ...posts(21));
  await until(() => expect(ann.view().waiting.map(({ text }) => text)).toEqual(["21"]));

  const { link } = host.view();
  await host.room.remove(host.view().people[1].id);
  await until(() => expect(ann.view().parting).toBe("removed"));
  const late = await knock("Late", link);
  await until(() => expect(late.view().parting).toBe("expired"));
  await late.rooms.close(late.chatId);
  expect(await late.chat()).toBeUndefined();
  expect(host.view().link).not.toBe(link);
  await ann.rooms.close(ann.chatId);
  expect((await ann.lines()).at(-1)).toBe("21");
});

test("one more than the limit is told that the room is full, until someone leaves", async () => {
  const { roomPeople } = LIMITS;
  LIMITS.roomPeople = 2;
  onTestFinished(() => void (LIMITS.roomPeople = roomPeople));
  const { host, join, knock } = await hosted();
  const ann = await join("Ann");
  const ben = await knock("Ben");
  await until(() => expect(ben.view().parting).toBe("full"));
  await ann.rooms.close(ann.chatId);
  await until(() => expect(host.view().people).toHaveLength(1));
  await (await join("Ben")).shows("Hana: Hello", "OK");
});

test("the host cannot make up or repeat a guest's words, and reads its log anew when another tab wrote to it", async () => {
  const { loop, host, join } = await hosted();
  const ann = await join("Ann");
  await ann.room.post("No", false);
  await ann.shows("Hana: Hello", "OK", "No");

  const { identity } = (await readSeats(host.store)).get(host.chatId);
  const entries = (await host.store.read.rooms(host.chatId))
    .map(({ value }) => value)
    .filter(({ signature }) => signature);
  const post = entries.find(({ author }) => author !== identity.id);
  const answer = { ...(await host.branch())[1], author: "Ann" };
  const made = [
    { post },
    { post: { ...post, seq: 1, text: post.text.replace("No", "Yes") } },
    { bundle: await packMessage(host.store, answer, {}) },
  ];
  const events = made.map((fields, at) => ({
    type: "message",
    id: `x${at}`,
    parentId: null,
    stamp: "",
    unfinished: false,
    ...fields,
  }));
  const added = await toEntries(identity.id, identity, entries.length - 1, events);
  await host.store.write((tx) => putEntries(tx, host.chatId, added));

  await loop.send("Sure?");
  await ann.shows("Hana: Hello", "OK", "No", "Hana: Sure?", "OK");
  const roots = (await ann.store.read.messages(ann.chatId, 0, 0)).slice(1);
  expect(roots.map(({ author, parts }) => [author, textOf(parts)])).toEqual([
    [undefined, ""],
    [undefined, ""],
    [undefined, "OK"],
  ]);
});
