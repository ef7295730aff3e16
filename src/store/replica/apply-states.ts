import {
  admit,
  type AnyRecord,
  type Chat,
  type Entry,
  firstEntry,
  isUnvetted,
  keepLostEdit,
  knowledgeOf,
  type LogEntry,
  merge,
  type RecordState,
  type Stamped,
  TABLES,
  tablesWhere,
  travellingRules,
} from "../../domain";
import { sameValue } from "../../lib";
import { anyTable, tableOf } from "../database/database";
import type { Store } from "../store";
import { restartTrashTime } from "../trash";
import type { Writer } from "../writing/writer";
import { completeRescue, noteChats } from "./chat-rescue";
import { finishPurge, rescueWork } from "./purge-conflicts";
import { type LogKey, logKeyOf, recordsAt, replaying, stateOf } from "./record-state";

/** What a merge changes of one record. */
interface Merged {
  entry: LogEntry;
  before: AnyRecord | undefined;
  /** Unset when the record is purged. */
  after?: AnyRecord;
  /** The versions and siblings that preserve the edits that lost. */
  kept: Entry[];
  isNewLife: boolean;
  /** This device put something into the record that the purge, or the later life, did not know of. */
  dropsWork: boolean;
}

/** Why this version cannot store a state, or undefined if it can. */
export function refusalOf(state: RecordState): string | undefined {
  const { table, key, stamps, record } = state;
  if (record && (stamps.deleted || record.id !== key))
    return `a record of ${table} does not match its key`;
  // A stranger's record that turns out to be invalid is passed by, or it could hold up sync for good.
  if (isUnvetted(state)) return undefined;
  if (!TABLES[logKeyOf(state)[0]].goes.includes("sync")) return `${table} cannot arrive by sync`;
  if (!record) return stamps.deleted ? undefined : `a record of ${table} has no content`;
  const admitted = admit({ table, record }, "sync");
  return admitted.ok ? undefined : `${table}, ${admitted.error}`;
}

/** Merges acceptable, vetted states of distinct records into the database. */
export async function mergeStates(
  store: Store,
  tx: Writer,
  states: readonly RecordState[],
): Promise<void> {
  const { db } = store;
  const keys = states.map(logKeyOf);
  const entries = await db.log.bulkGet(keys);
  const records = (await recordsAt(db, keys)) as (AnyRecord | undefined)[];
  const changes: Merged[] = [];
  const confirmed: LogEntry[] = [];
  states.forEach((theirs, index) => {
    const key = logKeyOf(theirs);
    const before = records[index];
    const entry = entries[index] ?? (before && firstEntry(...key, before, tx.journal.clock));
    const outcome = mergeOne(key, entry, before, theirs);
    if ("before" in outcome) changes.push(outcome);
    else if (outcome.unsent !== entries[index]?.unsent) confirmed.push(outcome);
  });

  await db.log.bulkPut([...confirmed, ...changes.map(({ entry }) => entry)]);
  await replaying(tx, () => writeRecords(store, tx, changes));
  for (const { table, record } of changes.flatMap(({ kept }) => kept))
    if (!(await db.log.get([table, record.id]))) await tx.putMany(table, [record]);
  for (const { entry, before, after, isNewLife, dropsWork } of changes) {
    if (!before) continue;
    if (dropsWork) await rescueWork(store, tx, entry.table, before, after);
    else if (!after) await finishPurge(store, tx, entry.table, before);
    else if (isNewLife && entry.table === "chats")
      await completeRescue(store, tx, entry, after as Chat, before as Chat);
  }
  await restartTrashTime(store, await heardOf(store, changes));
  const chatIds = changes.flatMap(({ entry, before, after }) => {
    const chatId = entry.table === "chats" ? entry.key : (after ?? before)?.chatId;
    return typeof chatId === "string" ? chatId : [];
  });
  await noteChats(store, tx, chatIds);
}

/** The outcome, or only the entry if this device already had all that `theirs` says. */
function mergeOne(
  [table, key]: LogKey,
  entry: LogEntry | undefined,
  before: AnyRecord | undefined,
  theirs: RecordState,
): Merged | LogEntry {
  const rules = travellingRules(table);
  const ours = entry && stateOf(entry, before);
  const merged = ours ? merge(ours, theirs, rules) : { ...theirs, lost: [] };
  /** Merging a state with itself gives the form in which two can be compared. */
  const addsNothingTo = (state: Stamped): boolean => {
    const own = merge(state, state, rules);
    return sameValue(merged.stamps, own.stamps) && sameValue(merged.record, own.record);
  };
  const unsent = entry?.unsent && !addsNothingTo(theirs) ? entry.unsent : undefined;
  if (entry && ours && !entry.deleted === !!before && addsNothingTo(ours))
    return { ...entry, unsent };

  const isNewLife = merged.stamps.life !== entry?.life;
  const isReplaced = isNewLife || !merged.record;
  const dropsWork = isReplaced && !!entry?.worked && !knowledgeOf(merged.stamps)(entry.worked);
  const next = {
    ...merged.stamps,
    table,
    key,
    unsent,
    ...(!isReplaced && entry?.worked && { worked: entry.worked }),
  };
  const outcome = { entry: next, before, kept: [], isNewLife, dropsWork };
  if (!merged.record) return outcome;
  const admitted = admit({ table: theirs.table, record: merged.record }, "sync");
  // Both sides were valid field by field, unless this device's copy is damaged.
  if (!admitted.ok && ours) return mergeOne([table, key], undefined, before, theirs);
  if (!admitted.ok) throw new TypeError(`A state was applied unchecked: ${admitted.error}`);
  const won = merged.record as AnyRecord;
  const kept = merged.lost.flatMap((edit) => keepLostEdit(table, won, edit) ?? []);
  return { ...outcome, after: admitted.value.record, kept };
}

async function writeRecords(store: Store, tx: Writer, changes: readonly Merged[]): Promise<void> {
  for (const table of new Set(changes.map(({ entry }) => entry.table))) {
    const own = changes.filter(({ entry }) => entry.table === table);
    const gone = own.flatMap(({ entry, before, after }) => (before && !after ? entry.key : []));
    await tx.putMany(table, own.flatMap(({ after }) => after ?? []) as Entry["record"][]);
    await tableOf(store.db, table).bulkDelete(gone);
  }
}

/** The records in the trash, or just purged, that changed or gained something of their own. */
async function heardOf({ db }: Store, changes: readonly Merged[]): Promise<LogKey[]> {
  const keys = changes.flatMap(({ entry, before, after }): LogKey[] =>
    (after ? after.trashedAt !== undefined : before) ? [[entry.table, entry.key]] : [],
  );
  for (const owner of tablesWhere(({ trash }) => trash))
    for (const { table, by, onPurge } of TABLES[owner].owns) {
      const ids = changes.map(
        ({ entry, after }) => entry.table === table && onPurge === "purge" && after?.[by],
      );
      const owners = await anyTable(db, owner).bulkGet(
        [...new Set(ids)].filter((id) => typeof id === "string"),
      );
      for (const record of owners)
        if (record?.trashedAt !== undefined) keys.push([owner, record.id]);
    }
  return keys;
}
