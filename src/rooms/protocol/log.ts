import { parseJson } from "../../lib";
import {
  type HostEvent,
  hostEventSchema,
  type Member,
  type Post,
  postIdOf,
  postIn,
  type Roster,
} from "./events";
import type { Counts, LogEntry } from "./frames";

/** How many of a guest's posts the others hold while the host has not put them into the chat. */
export const MOST_WAITING_POSTS = 200;

/** What the host's log last said of a message. */
interface KnownMessage {
  /** Its place in the order of first mention, which is the same on every device. */
  index: number;
  stamp: string;
  unfinished: boolean;
  /** Whose entry first held its words, and how long that one's log was with it. */
  origin: { author: string; count: number };
}

export interface WaitingPost extends Post {
  id: string;
  member: Member;
  seq: number;
}

/**
 * The entries of everyone in a room, and what the host's add up to. Each log only grows and has one
 * writer, so two devices with the same counts hold the same room.
 */
export class RoomLog {
  roster: Roster | undefined;
  chat: { title: string; leafId: string | null } = { title: "", leafId: null };
  readonly messages = new Map<string, KnownMessage>();

  readonly #hostId: string;
  readonly #logs = new Map<string, LogEntry[]>();
  /** How many of each guest's posts are in the chat. */
  readonly #placed = new Map<string, number>();
  readonly #messageIds = new Map<string, string>();
  #folded = 0;

  constructor(hostId: string, stored: readonly LogEntry[]) {
    this.#hostId = hostId;
    this.add(stored.toSorted((a, b) => a.seq - b.seq));
  }

  entriesOf(author: string): readonly LogEntry[] {
    return this.#logs.get(author) ?? [];
  }

  count(author: string): number {
    return this.entriesOf(author).length;
  }

  counts(): Counts {
    return Object.fromEntries([...this.#logs].map(([author, { length }]) => [author, length]));
  }

  member(id: string): Member | undefined {
    return this.roster?.members.find((member) => member.id === id);
  }

  /** Those who have neither left nor been removed. */
  members(): Member[] {
    return this.roster?.members.filter(({ goneAfter }) => goneAfter === undefined) ?? [];
  }

  isMember(id: string): boolean {
    return this.members().some((member) => member.id === id);
  }

  placed(author: string): number {
    return this.#placed.get(author) ?? 0;
  }

  /** The message that a post became. It becomes only one, so the host cannot have a guest say it again. */
  messageOf(post: LogEntry): string | undefined {
    return this.#messageIds.get(postIdOf(post));
  }

  /** How long a log others take from this author. */
  ceiling(author: string): number {
    if (author === this.#hostId) return Infinity;
    const member = this.member(author);
    return member ? (member.goneAfter ?? this.placed(author) + MOST_WAITING_POSTS) : 0;
  }

  /** The entries must follow on from those that it has. */
  add(entries: readonly LogEntry[]): void {
    for (const entry of entries) {
      const log = this.#logs.get(entry.author) ?? [];
      this.#logs.set(entry.author, log);
      log.push(entry);
    }
    for (const { event, count } of this.eventsAfter(this.#folded)) {
      if (event) this.#fold(event, count);
      this.#folded = count;
    }
  }

  /** The host's whole events from this entry on, each with the count at its end. One that cannot be read is unset. */
  *eventsAfter(from: number): Generator<{ event: HostEvent | undefined; count: number }> {
    let json = "";
    for (const { text, more, seq } of this.entriesOf(this.#hostId).slice(from)) {
      json += text;
      if (more) continue;
      yield { event: hostEventSchema.safeParse(parseJson(json)).data, count: seq + 1 };
      json = "";
    }
  }

  /** The members' posts from the given count of each on, by time, but each member's in their own order. */
  postsAfter(countOf: (author: string) => number): WaitingPost[] {
    const posts = (this.roster?.members.slice(1) ?? []).flatMap((member) => {
      let latest = 0;
      const entries = this.entriesOf(member.id).slice(countOf(member.id));
      return entries.flatMap((entry) => {
        const post = postIn(entry);
        if (!post) return [];
        latest = Math.max(latest, post.at);
        return { ...post, at: latest, id: postIdOf(entry), member, seq: entry.seq };
      });
    });
    return posts.sort((a, b) => a.at - b.at);
  }

  #fold(event: HostEvent, count: number): void {
    if (event.type === "roster") this.roster = event;
    else if (event.type === "chat") this.chat = { title: event.title, leafId: event.leafId };
    else {
      const { id, stamp, unfinished, post } = event;
      const origin = post
        ? { author: post.author, count: post.seq + 1 }
        : { author: this.#hostId, count };
      const first = this.messages.get(id) ?? { index: this.messages.size, origin };
      this.messages.set(id, { ...first, stamp, unfinished });
      if (!post || this.messageOf(post) !== undefined) return;
      this.#messageIds.set(postIdOf(post), id);
      this.#placed.set(post.author, Math.max(this.placed(post.author), post.seq + 1));
    }
  }
}
