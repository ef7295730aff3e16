import { utf8 } from "../../lib";
import { isEntryOf, postIn } from "./events";
import { BODY_BYTES, type Counts, type Here, type LogEntry } from "./frames";
import type { RoomLog } from "./log";

/** As many of the entries, from the first on, as one frame holds. */
export function oneFrameOf(entries: readonly LogEntry[]): LogEntry[] {
  let bytes = 0;
  const over = entries.findIndex(
    (entry) => (bytes += utf8(JSON.stringify(entry)).length + 1) > BODY_BYTES,
  );
  return entries.slice(0, over < 0 ? undefined : over);
}

interface Lagging {
  have: Counts;
  /** It changes with each request, so that one who does not answer is not always the one asked. */
  turn: number;
}

/**
 * What it falls to this device to send to one who has only `have`. An author who is present sends
 * their own entries, and otherwise one of those who hold them does.
 */
export function entriesToResend(
  log: RoomLog,
  ids: { own: string; host: string },
  present: ReadonlyMap<string, Here>,
  { have, turn }: Lagging,
): LogEntry[] {
  // A guest's entries can be checked only against the host's list of members.
  const lacksHosts = (have[ids.host] ?? 0) < log.count(ids.host);
  const missing = (lacksHosts ? [ids.host] : Object.keys(log.counts())).flatMap((author) => {
    const from = have[author] ?? 0;
    const others = [...present].filter(
      ([id, here]) => log.isMember(id) && (here.have[author] ?? 0) > from,
    );
    const holders = [ids.own, ...others.map(([id]) => id)].sort();
    const sender = holders.includes(author) ? author : holders[turn % holders.length];
    return sender === ids.own ? log.entriesOf(author).slice(from, log.ceiling(author)) : [];
  });
  return oneFrameOf(missing);
}

/** The entries that extend the log and bear their author's signature, and whether earlier ones are missing. */
export async function entriesToTake(
  log: RoomLog,
  host: { id: string; publicKey: string | undefined },
  offered: readonly LogEntry[],
): Promise<{ taken: LogEntry[]; hasGap: boolean }> {
  const taken: LogEntry[] = [];
  const next = new Map<string, number>();
  let hasGap = false;
  for (const entry of offered) {
    const { author, seq } = entry;
    const isHosts = author === host.id;
    const publicKey = isHosts ? host.publicKey : log.member(author)?.publicKey;
    if (!publicKey || seq >= log.ceiling(author)) continue;
    if (!next.has(author)) {
      next.set(author, log.count(author));
      hasGap ||= seq > log.count(author);
    }
    if (seq !== next.get(author) || (!isHosts && !postIn(entry))) continue;
    if (!(await isEntryOf(publicKey, host.id, entry))) continue;
    next.set(author, seq + 1);
    taken.push(entry);
  }
  return { taken, hasGap };
}
