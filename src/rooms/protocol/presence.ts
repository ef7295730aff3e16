import { randomBytes, toBase64Url } from "../../lib";
import type { Frame, Here } from "./frames";

export const HEARTBEAT_MS = 4000;
const ABSENT_AFTER_MS = 3 * HEARTBEAT_MS;
const SESSION_BYTES = 12;

interface Peer {
  id: string;
  n: number;
  /** It has named this device's session, so what it sends from then on was made after that began. */
  isProven: boolean;
  heardAt: number;
  here?: Here;
}

/**
 * Who is there during one connection, and which frames are fresh. It needs no clock in common and
 * nothing stored: a recorded frame cannot name a session that began later, nor raise a counter.
 */
export class Presence {
  readonly session = toBase64Url(randomBytes(SESSION_BYTES));
  readonly #peers = new Map<string, Peer>();
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  /** `isNews` says that the sender needs to hear from this device. */
  hear(id: string, { session, n, body }: Frame): { isFresh: boolean; isNews: boolean } {
    // The key holds the sender, or one member could run up the counter of another's session.
    const key = `${id} ${session}`;
    const known = this.#peers.get(key);
    if (known && n <= known.n) return { isFresh: false, isNews: false };
    const here = body.type === "here" ? body : known?.here;
    const isProven = known?.isProven === true || here?.sees.includes(this.session) === true;
    const isNews = !known || known.isProven !== isProven || !this.#isRecent(known);
    this.#peers.set(key, { id, n, isProven, here, heardAt: this.#now() });
    return { isFresh: isProven, isNews };
  }

  sees(): string[] {
    const recent = [...this.#peers].filter(([, peer]) => this.#isRecent(peer));
    return recent.map(([key, { id }]) => key.slice(id.length + 1));
  }

  /** What each of those who are present last said of themselves. */
  present(): Map<string, Here> {
    const peers = [...this.#peers.values()].filter((peer) => peer.isProven && this.#isRecent(peer));
    return new Map(
      peers
        .sort((a, b) => a.heardAt - b.heardAt)
        .flatMap(({ id, here }) => (here ? [[id, here]] : [])),
    );
  }

  #isRecent({ heardAt }: Peer): boolean {
    return this.#now() - heardAt < ABSENT_AFTER_MS;
  }
}
