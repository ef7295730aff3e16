import {
  admit,
  type Destination,
  type Entry,
  type RawEntry,
  type RestorePolicy,
} from "../../domain";
import { isObject } from "../../lib";
import { type Outcome, type Store, takeIn } from "../../store";
import { withTrueTools } from "../module-tools";
import { type ImportReport, noteSkipped } from "./report";

/** A write holds up every reader of the store, so a batch is short. One chat may be larger. */
const BATCH_RECORDS = 500;
const BATCH_CHARS = 2 * 2 ** 20;

/** The store refused a write. Unlike a fault in one file, this ends the whole import. */
export class WriteError extends Error {}

/** Records on their way into the store, written a batch of whole groups at a time. */
export interface Batches {
  /** The record as the gate lets it in. Undefined, and reported, if it does not. */
  admit(entry: RawEntry, via?: Destination): Promise<Entry | undefined>;
  /** A group is a chat with its messages, or records of no chat. `chars` is its rough size. */
  add(group: readonly Entry[], policy: RestorePolicy, chars: number): Promise<void>;
  putFile(blob: Blob): Promise<string>;
  flush(): Promise<void>;
  /** Makes a write of its own, once all that waits is stored. */
  after(write: () => Promise<void>): Promise<void>;
}

export function createBatches(store: Store, report: ImportReport, onWritten: () => void): Batches {
  let waiting:
    | { groups: (readonly Entry[])[]; keys: Set<string>; policy: RestorePolicy; chars: number }
    | undefined;
  const refused = (cause: unknown): never => {
    throw new WriteError("The store refused a write", { cause });
  };

  async function flush(): Promise<void> {
    if (!waiting) return;
    const { groups, policy } = waiting;
    waiting = undefined;
    const outcomes = await takeIn(store, groups.flat(), policy).catch(refused);
    for (const group of groups) count(group, outcomes, report);
    onWritten();
  }

  return {
    async admit(raw, via = "backup") {
      const admitted = admit(raw, via);
      if (!admitted.ok) {
        const id = isObject(raw.record) && typeof raw.record.id === "string" ? raw.record.id : "";
        noteSkipped(
          report,
          "other",
          `A record of ${raw.table} ${id}`,
          `Not valid (${admitted.error})`,
        );
        return undefined;
      }
      const entry = admitted.value;
      return entry.table === "modules"
        ? { table: "modules", record: await withTrueTools(entry.record) }
        : entry;
    },
    async add(group, policy, chars) {
      const keys = group.map(({ table, record }) => `${table} ${record.id}`);
      // A record that comes twice must meet its first copy in the store.
      if (waiting?.policy !== policy || keys.some((key) => waiting?.keys.has(key))) await flush();
      waiting ??= { groups: [], keys: new Set(), policy, chars: 0 };
      waiting.groups.push(group);
      waiting.chars += chars;
      for (const key of keys) waiting.keys.add(key);
      if (waiting.keys.size >= BATCH_RECORDS || waiting.chars >= BATCH_CHARS) await flush();
    },
    putFile: (blob) => store.files.put(blob).catch(refused),
    flush,
    after: (write) => flush().then(() => write().catch(refused)),
  };
}

function count(group: readonly Entry[], outcomes: Map<Entry, Outcome>, report: ImportReport): void {
  const changed = group.filter((entry) => outcomes.get(entry) !== "unchanged");
  const chat = group.find(({ table }) => table === "chats");
  if (chat) {
    const grew = changed.some(({ table }) => table === "chats" || table === "messages");
    report.chats[outcomes.get(chat) === "added" ? "added" : grew ? "updated" : "unchanged"]++;
  }
  for (const { table } of changed)
    if (table !== "chats" && table !== "messages")
      report.others[table] = (report.others[table] ?? 0) + 1;
}
