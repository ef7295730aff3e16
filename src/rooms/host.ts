import {
  branchTo,
  byId,
  isLaterMessage,
  isReadable,
  isUnfinished,
  LIMITS,
  type Message,
} from "../domain";
import { sameValue } from "../lib";
import type { RoomParts } from "./room";
import { createDraftWriter } from "./protocol/drafts";
import {
  cleanName,
  type HostEvent,
  type Member,
  type MessageEvent,
  type Roster,
  splitPostId,
} from "./protocol/events";
import type { Body } from "./protocol/frames";
import { HEARTBEAT_MS } from "./protocol/presence";

const MINUTE_MS = 60_000;
/** Those who have gone stay on the list, which every change of it repeats. */
const MOST_EVER = 10 * LIMITS.roomPeople;

/** The host's duties. The caller runs them one at a time. */
export interface Host {
  /** Puts the guests' posts into the chat, and what has changed in the chat into the log. */
  update(): Promise<void>;
  /** The chat may have changed since it was last read. */
  outdate(): void;
  hear(from: Pick<Member, "id" | "publicKey">, body: Body, isNews: boolean): Promise<void>;
  /** Sends how the answer under way has grown. */
  stream(): Promise<void>;
  change(fields: Partial<Roster>): Promise<void>;
  remove(memberId: string): Promise<void>;
}

export function createHost({ deps, chatId, journal, log, session }: RoomParts): Host {
  const { store, now } = deps;
  const choices = journal.seat().choices ?? {};
  const nextStep = createDraftWriter();
  /** How many of each guest's posts are in the chat, and when the latest went in. */
  const taken = new Map<string, number>();
  const takenAt = new Map<string, number[]>();
  let isOutdated = true;
  let answer: Message | undefined;
  let wholeDraftAt = 0;

  async function change(fields: Partial<Roster>): Promise<void> {
    if (log.roster) await session.write([{ ...log.roster, ...fields }]);
  }

  async function takePosts(): Promise<void> {
    const { mode = "watch", ended } = log.roster ?? {};
    if (mode === "watch" || ended) return;
    const held = new Set<string>();
    for (const { id, member, seq, text, asks } of log.postsAfter(
      (author) => taken.get(author) ?? 0,
    )) {
      const recent = (takenAt.get(member.id) ?? []).filter((at) => at > now() - MINUTE_MS);
      if (recent.length >= LIMITS.roomPostsPerMinute) held.add(member.id);
      if (held.has(member.id) || !log.isMember(member.id)) continue;
      await deps.addGuestMessage(chatId, {
        author: member.name,
        postId: id,
        text,
        asks: asks && mode === "ask",
      });
      taken.set(member.id, seq + 1);
      takenAt.set(member.id, [...recent, now()]);
      isOutdated = true;
    }
  }

  async function eventFor(message: Message): Promise<MessageEvent | undefined> {
    const { id, parentId, postId } = message;
    const isHidden =
      message.trashedAt !== undefined ||
      message.kind === "notice" ||
      !isReadable(message) ||
      isLaterMessage(message);
    const unfinished = !isHidden && message.role !== "user" && isUnfinished(message);
    const stamp = isHidden ? "hidden" : unfinished ? "unfinished" : String(message.updatedAt);
    if (log.messages.get(id)?.stamp === stamp) return undefined;
    const event = { type: "message", id, parentId, stamp, unfinished } as const;
    if (isHidden || unfinished) return event;
    // A post from an earlier room of this chat is not in this log, and goes like any other message.
    const place = postId === undefined ? undefined : splitPostId(postId);
    const post = place && log.entriesOf(place.author)[place.seq];
    return post ? { ...event, post } : { ...event, bundle: await deps.pack(message, choices) };
  }

  async function publish(): Promise<void> {
    isOutdated = false;
    const chat = await store.read.get("chats", chatId);
    const all = await store.read.messages(chatId);
    if (!chat) return;
    const branch = branchTo(chat.leafId, byId(all));
    const isShown = new Set(branch);
    const events: HostEvent[] = [];
    for (const message of all) {
      if (message.postId !== undefined) {
        const { author, seq } = splitPostId(message.postId);
        taken.set(author, Math.max(taken.get(author) ?? 0, seq + 1));
      }
      const event =
        (isShown.has(message) || log.messages.has(message.id)) && (await eventFor(message));
      if (event) events.push(event);
    }
    const state = { title: chat.title, leafId: branch.at(-1)?.id ?? null };
    if (!sameValue(state, log.chat)) events.push({ type: "chat", ...state });
    if (events.length > 0) await session.write(events);
    answer = branch.find(({ id }) => log.messages.get(id)?.unfinished);
  }

  function admit(
    from: Pick<Member, "id" | "publicKey">,
    asked: Pick<Member, "name" | "exchangeKey">,
  ): Promise<void> {
    const members = log.roster?.members ?? [];
    if (log.members().length >= LIMITS.roomPeople || members.length >= MOST_EVER)
      return session.tell({ type: "full", to: from.id });
    const wanted = cleanName(asked.name) || "Guest";
    const names = members.map(({ name }) => name.toLowerCase());
    let name = wanted;
    for (let number = 2; names.includes(name.toLowerCase()); number++) name = `${wanted} ${number}`;
    return change({ members: [...members, { ...from, exchangeKey: asked.exchangeKey, name }] });
  }

  const dismiss = (id: string): Promise<void> =>
    change({
      members: (log.roster?.members ?? []).map((member) =>
        member.id === id ? { ...member, goneAfter: taken.get(id) ?? 0 } : member,
      ),
    });

  async function update(): Promise<void> {
    // The chat is read first, as it says which posts are in it already.
    if (isOutdated) await publish();
    await takePosts();
    if (isOutdated) await publish();
  }

  return {
    update,
    outdate: () => void (isOutdated = true),
    async hear(from, body, isNews) {
      if (isNews) wholeDraftAt = 0;
      if (body.type === "here" && body.joins && !log.member(from.id)) await admit(from, body.joins);
      if (body.type !== "leave" || !log.isMember(from.id)) return;
      await update();
      await dismiss(from.id);
    },
    async stream() {
      if (!answer || session.present().size === 0) return;
      const { id, status } = answer;
      const parts = deps.outline(deps.liveParts(id) ?? answer.parts, choices);
      const isWhole = now() - wholeDraftAt >= HEARTBEAT_MS;
      if (isWhole) wholeDraftAt = now();
      const step = nextStep(JSON.stringify({ id, status, parts }), isWhole);
      if (step) await session.tell(step);
    },
    change,
    async remove(id) {
      if (id === journal.seat().roomId || !log.isMember(id)) return;
      await session.changeKey(
        log
          .members()
          .slice(1)
          .filter((member) => member.id !== id),
      );
      await dismiss(id);
    },
  };
}
