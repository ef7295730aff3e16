import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/domain";
import { seal, unseal, utf8 } from "../../src/lib";
import { linkTo, readInvitation } from "../../src/rooms/link";
import { createDraftReader, createDraftWriter } from "../../src/rooms/protocol/drafts";
import { toEntries } from "../../src/rooms/protocol/events";
import { openFrame, sealFrame } from "../../src/rooms/protocol/frames";
import { cipherOf, contextOf, newIdentity, newRoomKey } from "../../src/rooms/protocol/identity";
import { HEARTBEAT_MS } from "../../src/rooms/protocol/presence";
import { writeRekey } from "../../src/rooms/protocol/rekey";
import { people, person, post } from "./sessions";

const SEEDS = Number(process.env.ROOM_SEEDS ?? 4);

/** People around a relay that the test works by hand. `copies` says how often a frame reaches one of them. */
async function room(count) {
  let time = 1e12;
  const now = () => time;
  const all = await people(count, { now });
  const online = new Set();
  const world = { all, now, flying: [], sent: [], copies: () => 1, pick: () => 0 };
  const idle = async () => {
    for (const { session } of [...all, ...all]) await session.idle();
  };
  return Object.assign(world, {
    connect(one) {
      online.add(one);
      one.session.connect(async (frame) => {
        world.sent.push({ from: one, frame });
        for (const to of online)
          for (let left = to === one ? 0 : world.copies(); left > 0; left--)
            world.flying.push({ to, frame });
        return true;
      });
    },
    drop(one) {
      online.delete(one);
      one.session.connect(undefined);
    },
    async deliver(most = Infinity) {
      await idle();
      for (; most > 0 && world.flying.length > 0; most--) {
        const [{ to, frame }] = world.flying.splice(world.pick(world.flying.length), 1);
        to.session.receive(frame);
        await idle();
      }
    },
    async beat(most) {
      time += HEARTBEAT_MS;
      for (const { session } of online) {
        session.tick();
        await idle();
      }
      await world.deliver(most);
    },
    async gather(some = all) {
      some.forEach(world.connect);
      await world.deliver();
    },
  });
}

const textsOf = (one, author) =>
  one.log.entriesOf(author.id).map(({ text }) => JSON.parse(text).text);
const logsOf = ({ log }, all) => all.map(({ id }) => log.entriesOf(id));

test.each(Array.from({ length: SEEDS }, (_, seed) => seed + 1))(
  "with lost, doubled and reordered frames, everyone stores every entry once and in order (seed %i)",
  async (seed) => {
    let state = seed;
    const below = (count) =>
      Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
    const world = await room(4);
    const { all } = world;
    world.copies = () => [0, 0, 0, 1, 1, 1, 1, 1, 2, 3][below(10)];
    world.pick = (count) => below(Math.min(count, 12));
    all.forEach(world.connect);

    for (let step = 0; step < 40; step++) {
      const one = all[below(all.length)];
      const action = below(10);
      const title = `${step}`.repeat(below(8) === 0 ? 150_000 : 1);
      if (action < 6)
        await one.session.write([
          one === all[0] ? { type: "chat", title, leafId: null } : post(`${step}`),
        ]);
      else if (action === 6) world.drop(one);
      else if (action === 7) world.connect(one);
      else await world.beat(0);
      await world.deliver(below(8));
    }
    const written = all.map(({ id, log }) => log.entriesOf(id));
    const lags = () =>
      all.some(({ log }) => all.some(({ id }, at) => log.count(id) < written[at].length));
    expect(lags()).toBe(true);

    // The relay goes on losing frames to the end.
    all.forEach(world.connect);
    for (let beats = 0; beats < 60 && lags(); beats++) await world.beat();
    for (const one of all) {
      expect(one.errors).toEqual([]);
      expect(all.map(({ id }) => one.stored.filter(({ author }) => author === id))).toEqual(
        written,
      );
      expect(one.log.chat).toEqual(all[0].log.chat);
    }
    expect(Math.max(...world.sent.map(({ frame }) => frame.length))).toBeLessThanOrEqual(
      LIMITS.roomFrameBytes,
    );
  },
);

test("one who returns gets what they missed from a guest, once, while its authors are away", async () => {
  const world = await room(5);
  const [host, ann, ben, cy, dee] = world.all;
  await world.gather();
  world.drop(dee);
  await host.session.write([{ type: "chat", title: "Plans", leafId: null }]);
  await ann.session.write([post("one"), post("two")]);
  await world.deliver();
  [host, ann].forEach(world.drop);
  for (let beats = 0; beats < 3; beats++) await world.beat();

  const before = dee.heard.length;
  await world.gather([dee]);
  await world.beat();
  expect(logsOf(dee, world.all)).toEqual(logsOf(ben, world.all));
  expect(textsOf(dee, ann)).toEqual(["one", "two"]);
  expect(
    dee.heard
      .slice(before)
      .flatMap(({ entries }) => entries)
      .filter(({ author }) => author === ann.id),
  ).toHaveLength(2);
  expect([...dee.session.present().keys()].sort()).toEqual([ben.id, cy.id].sort());
});

test("a post is stored, then sent, delivered and read, and typing shows until it stops", async () => {
  const world = await room(2);
  const [host, ann] = world.all;
  await world.gather();
  [host, ann].forEach(world.drop);
  const marks = () => Object.values(ann.journal.seat().marks);
  await ann.session.write([post("hello")]);
  expect(marks()).toEqual([0, 0, 0]);
  world.connect(ann);
  await world.beat();
  expect(marks()).toEqual([1, 0, 0]);
  await world.gather([host]);
  expect(marks()).toEqual([1, 1, 0]);
  host.session.markRead();
  ann.session.setTyping(true);
  await world.deliver();
  expect(marks()).toEqual([1, 1, 1]);
  expect(host.session.present().get(ann.id).typing).toBe(true);
  await world.beat();
  await world.beat();
  expect(host.session.present().get(ann.id).typing).toBe(false);
});

describe("nobody can", () => {
  test("put another's key on a frame, though they hold the room's", async () => {
    const [host, ann] = await people(2);
    const key = await cipherOf(ann.journal.seat().keys[0]);
    const context = contextOf(host.id, "frame");
    const frame = await sealFrame(host.id, key, ann.identity, {
      session: "s",
      n: 0,
      body: { type: "leave" },
    });
    const text = new TextDecoder().decode(await unseal(key, frame, context));
    const forged = await seal(
      key,
      utf8(text.replace(ann.identity.publicKey, host.identity.publicKey)),
      context,
    );
    expect(await openFrame(host.id, key, frame)).toMatchObject({ from: ann.identity.publicKey });
    expect(await openFrame(host.id, key, forged)).toBeUndefined();
    expect(await openFrame(ann.id, key, frame)).toBeUndefined();
  });

  test("pass on an entry that its author did not sign, or a post past the limit", async () => {
    const world = await room(3);
    const [host, ann, ben] = world.all;
    await world.gather();
    const as = (victim, from, item) =>
      toEntries(host.id, { ...ann.identity, id: victim.id }, from, [item]);
    const entries = [
      ...(await as(ben, 0, post("I agree"))),
      ...(await as(host, 1, { type: "chat", title: "Mine", leafId: null })),
      ...(await as(ann, 0, post("x".repeat(LIMITS.roomPostBytes + 1)))),
    ];
    await ann.session.tell({ type: "entries", entries });
    await world.deliver();
    expect(ben.heard.at(-1).entries).toHaveLength(3);
    for (const one of [host, ben]) expect(one.log.counts()).toEqual({ [host.id]: 1 });
  });

  test("replay a frame, in the same connection or a later one", async () => {
    const world = await room(2);
    const [host, ann] = world.all;
    await world.gather();
    await ann.session.tell({ type: "leave" });
    await world.deliver();
    const recorded = world.sent.filter(({ from }) => from === ann);
    const leaves = () => host.heard.filter(({ type }) => type === "leave").length;
    const replay = async () => {
      for (const { frame } of recorded) host.session.receive(frame);
      await world.deliver();
    };
    world.drop(ann);
    await replay();
    expect(leaves()).toBe(1);
    world.connect(host);
    await replay();
    expect(leaves()).toBe(1);
    expect(host.session.present().size).toBe(0);
  });

  test("change the key but the host", async () => {
    const world = await room(3);
    const [host, ann, ben] = world.all;
    await world.gather();
    const { keys } = ben.journal.seat();
    await ann.session.tell(
      await writeRekey({ ...ann.identity, id: host.id }, newRoomKey(), keys, []),
    );
    await world.deliver();
    expect(ben.journal.seat()).toMatchObject({ keys });
    expect(ben.journal.seat().parting).toBeUndefined();
  });
});

test("removing a guest changes the key for all others, also one who is away, and ends the old link", async () => {
  const world = await room(4);
  const [host, ann, away, removed] = world.all;
  await world.gather();
  const [old] = host.journal.seat().keys;
  world.drop(away);
  await away.session.write([post("written while away")]);
  const since = world.sent.length;
  await host.session.changeKey(host.log.members().slice(1, 3));
  await host.session.write([{ type: "chat", title: "After", leafId: null }]);
  await world.deliver();
  expect(removed.journal.seat().parting).toBe("removed");

  // With the host gone, another guest repeats the host's word.
  world.drop(host);
  const stranger = person(await newIdentity(), host.id, old, world);
  world.all.push(stranger);
  await world.gather([away, stranger]);
  await world.beat();
  await world.beat();
  expect(stranger.journal.seat().parting).toBe("expired");
  expect([away.log.chat.title, textsOf(ann, away)]).toEqual(["After", ["written while away"]]);

  const key = await cipherOf(old);
  const readable = await Promise.all(
    world.sent.slice(since).map(({ frame }) => openFrame(host.id, key, frame)),
  );
  expect(new Set(readable.flatMap((frame) => frame?.body.type ?? []))).toEqual(
    new Set(["here", "rekey"]),
  );
});

test("a draft travels as its changes, and one who missed a step waits for a whole one", () => {
  const [write, read] = [createDraftWriter(), createDraftReader()];
  expect(read(write('["ab"]', false))).toBe('["ab"]');
  const grown = write('["abc"]', false);
  expect([grown.add, read(grown)]).toEqual(['c"]', '["abc"]']);
  expect(write('["abc"]', false)).toBeUndefined();
  write('["abcd"]', false);
  expect(read(write('["abcde"]', false))).toBeUndefined();
  expect(read(write('["abcde"]', true))).toBe('["abcde"]');
});

test("a link reads back with a full stop after it, and any shorter one is refused", async () => {
  const base = new URL("https://chat.example/app/");
  for (const relay of ["wss://chat.example/app/relay", "wss://broker.example:8884/mqtt"]) {
    const invitation = {
      base: base.href,
      relay,
      roomId: (await newIdentity()).id,
      key: newRoomKey(),
    };
    const fragment = linkTo(invitation).split("#")[1];
    expect(readInvitation(`${fragment}.`, base)).toEqual({ ok: true, value: invitation });
    for (let length = 0; length < fragment.length; length++)
      expect(readInvitation(fragment.slice(0, length), base).ok).toBe(false);
  }
  expect(readInvitation("2.abc", base).error).toMatch(/newer/);
});
