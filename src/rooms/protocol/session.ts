import { type Bytes, createLanes, sameValue } from "../../lib";
import { entriesToResend, entriesToTake, oneFrameOf } from "./catch-up";
import { type HostEvent, type Member, type Post, toEntries } from "./events";
import { type Body, type Frame, type Here, type LogEntry, openFrame, sealFrame } from "./frames";
import { cipherOf, fingerprintOf, newRoomKey } from "./identity";
import type { RoomLog } from "./log";
import { HEARTBEAT_MS, Presence } from "./presence";
import { readRekey, writeRekey } from "./rekey";
import type { Journal, Seat } from "./seat";

const TYPING_MS = 5000;
const MOST_REKEY_REPLIES = 20;

/** Hands a frame to the relay, and resolves to whether the relay took it. */
export type Publish = (frame: Bytes) => Promise<boolean>;

export interface SessionOptions {
  journal: Journal;
  log: RoomLog;
  now: () => number;
  /** The log, the seat or who is present may have changed. */
  onChange: () => void;
  /** A fresh frame. `isNews` is set for the first from someone who has just come. */
  onFrame: (from: Pick<Member, "id" | "publicKey">, body: Body, isNews: boolean) => void;
  onError: (error: unknown) => void;
}

/** One device's side of the protocol. It has no timer and no socket of its own. */
export interface Session {
  /** A connection has begun or, with undefined, ended. */
  connect(publish: Publish | undefined): void;
  receive(frame: Bytes): void;
  /** To be called about once a second. */
  tick(): void;
  /** Stores the items in this device's log, and then sends them if it can. */
  write(items: readonly (HostEvent | Post)[]): Promise<void>;
  /** Sends what is not kept, and may be lost. */
  tell(body: Body): Promise<void>;
  /** For the host: replaces the key with one that only these members get. */
  changeKey(members: readonly Member[]): Promise<void>;
  setTyping(isTyping: boolean): void;
  markRead(): void;
  present(): ReadonlyMap<string, Here>;
  /** Resolves when all that was asked for so far is done. */
  idle(): Promise<void>;
}

interface Connection {
  publish: Publish;
  presence: Presence;
  n: number;
  beganAt: number;
  beatAt: number;
  /** How many of its own entries this device has sent unasked. */
  pushed: number;
  /** Who has been told since the last heartbeat that their key is old. */
  told: Set<string>;
}

export function createSession(options: SessionOptions): Session {
  const { journal, log, now, onChange, onFrame, onError } = options;
  const { roomId, identity } = journal.seat();
  const ids = { own: identity.id, host: roomId };
  const lanes = createLanes();
  const inTurn = <T>(work: () => Promise<T>): Promise<T> => lanes("", 1, work);
  const later = (work: () => Promise<unknown>): void => void inTurn(work).then(onChange, onError);
  const ciphers = new Map<string, Promise<CryptoKey>>();
  const cipher = (key: string): Promise<CryptoKey> =>
    ciphers.get(key) ?? (ciphers.set(key, cipherOf(key)).get(key) as Promise<CryptoKey>);

  let line: Connection | undefined;
  let isBeatDue = false;
  let typingUntil = 0;

  async function send(body: Body, key = journal.seat().keys[0]): Promise<void> {
    const used = line;
    if (!used) return;
    const frame = { session: used.presence.session, n: used.n++, body };
    const taken = used.publish(await sealFrame(roomId, await cipher(key), identity, frame));
    const own =
      body.type === "entries" && body.entries.findLast(({ author }) => author === ids.own);
    if (own) void taken.then((isTaken) => isTaken && later(() => raise({ sent: own.seq + 1 })));
  }

  async function raise(reached: Partial<Seat["marks"]>): Promise<void> {
    const marks = { ...journal.seat().marks };
    for (const mark of ["sent", "delivered", "read"] as const)
      marks[mark] = Math.max(marks[mark], Math.min(reached[mark] ?? 0, log.count(ids.own)));
    if (!sameValue(marks, journal.seat().marks)) await journal.save({ marks });
  }

  /** Says what this device has. That is its heartbeat, its receipt and its request for the rest. */
  function beat(): void {
    if (isBeatDue || !line) return;
    isBeatDue = true;
    later(async () => {
      isBeatDue = false;
      if (!line) return;
      line.beatAt = now();
      const { name, read } = journal.seat();
      const joins = log.member(ids.own) ? undefined : { name, exchangeKey: identity.exchangeKey };
      const [sees, have] = [line.presence.sees(), log.counts()];
      await send({ type: "here", sees, have, read, typing: now() < typingUntil, joins });
    });
  }

  /** One who was away may hold a key that has been replaced, and so gives the others time to say so. */
  function maySendEntries(): boolean {
    if (!line) return false;
    return (
      ids.own === ids.host ||
      line.presence.present().has(ids.host) ||
      now() - line.beganAt >= HEARTBEAT_MS
    );
  }

  async function sendEntries(entries: LogEntry[]): Promise<void> {
    if (entries.length > 0 && maySendEntries()) await send({ type: "entries", entries });
  }

  /** Others ask for whatever does not fit the one frame. */
  async function push(): Promise<void> {
    if (!line || !maySendEntries()) return;
    const unsent = log.entriesOf(ids.own).slice(line.pushed);
    line.pushed = log.count(ids.own);
    await sendEntries(oneFrameOf(unsent));
  }

  async function take(offered: readonly LogEntry[]): Promise<void> {
    const host = { id: ids.host, publicKey: journal.seat().hostKey };
    const { taken, hasGap } = await entriesToTake(log, host, offered);
    if (taken.length > 0) await journal.append(taken);
    log.add(taken);
    if (taken.length > 0 || hasGap) beat();
  }

  async function act(used: Connection, frame: Frame): Promise<void> {
    const { body, from: publicKey } = frame;
    const seat = journal.seat();
    if (body.type === "rekey") {
      const change = await readRekey(roomId, identity, seat.keys[0], body);
      if (!change) return;
      if (!change.key)
        return journal.save({ parting: log.member(ids.own) ? "removed" : "expired" });
      await journal.save({ keys: [change.key, ...seat.keys], rekey: body });
      return beat();
    }
    const id = await fingerprintOf(publicKey);
    if (id === ids.own) return;
    const { isFresh, isNews } = used.presence.hear(id, frame);
    if (isNews) beat();
    if (!isFresh) return;
    if (id === ids.host && !seat.hostKey) await journal.save({ hostKey: publicKey });

    if (body.type === "entries") await take(body.entries);
    if (body.type === "full" && id === ids.host && body.to === ids.own && !log.member(ids.own))
      await journal.save({ parting: "full" });
    if (body.type === "here" && log.isMember(id)) {
      await raise({ delivered: body.have[ids.own], read: body.read[ids.own] });
      const lagging = { have: body.have, turn: frame.n };
      await sendEntries(entriesToResend(log, ids, used.presence.present(), lagging));
    }
    onFrame({ id, publicKey }, body, isNews);
  }

  async function open(used: Connection, bytes: Bytes): Promise<void> {
    const { keys, rekey } = journal.seat();
    for (const key of keys) {
      const frame = await openFrame(roomId, await cipher(key), bytes);
      if (!frame) continue;
      if (key === keys[0]) return act(used, frame);
      // All that is said under an old key is that it is old.
      const isNew = !used.told.has(frame.session) && used.told.size < MOST_REKEY_REPLIES;
      if (!rekey || frame.body.type !== "here" || !isNew) return;
      used.told.add(frame.session);
      return send(rekey, key);
    }
  }

  function tick(): void {
    if (typingUntil > 0 && now() >= typingUntil) setTyping(false);
    if (!line || now() - line.beatAt < HEARTBEAT_MS) return;
    line.told.clear();
    beat();
    later(push);
  }

  function setTyping(isTyping: boolean): void {
    const wasTyping = typingUntil > 0;
    typingUntil = isTyping ? now() + TYPING_MS : 0;
    if (isTyping !== wasTyping) beat();
  }

  return {
    connect(publish) {
      const { sent, delivered } = journal.seat().marks;
      line = publish && {
        publish,
        presence: new Presence(now),
        n: 0,
        beganAt: now(),
        beatAt: now(),
        pushed: Math.max(sent, delivered),
        told: new Set(),
      };
      beat();
      onChange();
    },
    receive(bytes) {
      const used = line;
      if (used) later(() => open(used, bytes));
      // A hidden tab's timers may run only once a minute, but its socket is still heard.
      tick();
    },
    tick,
    write: (items) =>
      inTurn(async () => {
        const entries = await toEntries(roomId, identity, log.count(ids.own), items);
        await journal.append(entries);
        log.add(entries);
        onChange();
        await push();
      }),
    tell: (body) => inTurn(() => send(body)),
    changeKey: (members) =>
      inTurn(async () => {
        const [key, old] = [newRoomKey(), journal.seat().keys];
        const rekey = await writeRekey(identity, key, old, members);
        await journal.save({ keys: [key, ...old], rekey });
        await send(rekey, old[0]);
      }),
    setTyping,
    markRead: () =>
      void inTurn(async () => {
        const read = log.counts();
        if (sameValue(read, journal.seat().read)) return;
        await journal.save({ read });
        beat();
      }).catch(onError),
    present: () => line?.presence.present() ?? new Map(),
    idle: () => inTurn(() => Promise.resolve()),
  };
}
