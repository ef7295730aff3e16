import type { DBCore, DBCoreMutateRequest, DBCoreTable, Middleware } from "dexie";
import {
  type Change,
  type Clock,
  declaredFileIds,
  isTableName,
  type LogEntry,
  nextEntry,
  type TableName,
  TABLES,
} from "../../domain";
import type { JsonObject } from "../../lib";

/** What one transaction has done so far. The write path attaches one to each that it opens. */
export interface Journal {
  clock: Clock;
  changes: Change[];
  /** Files that lost a reference, and so may have none left. */
  releasedFiles: Set<string>;
  /** Set by sync while it applies changes whose log entries it writes itself. */
  replaying: boolean;
}

/** Notes each change in the transaction that makes it, and refuses writes that bypass the write path. */
export function changeLog(journals: WeakMap<object, Journal>): Middleware<DBCore> {
  return {
    stack: "dbcore",
    name: "change-log",
    create: (core) => ({
      ...core,
      table(name) {
        const table = core.table(name);
        if (name === "log") return table;
        return {
          ...table,
          mutate(request) {
            const journal = journals.get(request.trans);
            if (journal) return mutate(table, core.table("log"), request, journal);
            if ((request.trans as IDBTransaction).mode === "versionchange")
              return table.mutate(request);
            throw new Error(`A write to ${name} did not go through store.write`);
          },
        };
      },
    }),
  };
}

// Promise chains rather than await: Dexie's own promises keep the transaction's zone alive.
function mutate(
  table: DBCoreTable,
  log: DBCoreTable,
  request: DBCoreMutateRequest,
  journal: Journal,
): ReturnType<DBCoreTable["mutate"]> {
  if (request.type === "deleteRange")
    throw new Error(`A range delete on ${table.name} would leave no tombstones`);
  const { trans } = request;
  const name = table.name as Change["table"];
  const after = request.type === "delete" ? [] : (request.values as JsonObject[]);
  const keys = (request.type === "delete" ? request.keys : after.map(({ id }) => id)) as string[];
  if (!isTableName(name)) {
    for (const key of keys) journal.changes.push({ table: name, key });
    return table.mutate(request);
  }

  return table.getMany({ trans, keys }).then((before: (JsonObject | undefined)[]) => {
    keys.forEach((key, index) => {
      note(journal, name, key, before[index], after[index]);
    });
    if (journal.replaying || !TABLES[name].goes.includes("sync")) return table.mutate(request);
    return log
      .getMany({ trans, keys: keys.map((key) => [name, key]) })
      .then((entries: (LogEntry | undefined)[]) => {
        const values = keys.flatMap((key, index) => {
          const edit = { before: before[index], after: after[index] };
          return nextEntry(name, key, entries[index], edit, journal.clock) ?? [];
        });
        return log.mutate({ trans, type: "put", values });
      })
      .then(({ numFailures, failures }) => {
        if (numFailures > 0) throw Object.values(failures)[0] ?? new Error("The change log failed");
        return table.mutate(request);
      });
  });
}

function note(
  journal: Journal,
  table: TableName,
  key: string,
  before: JsonObject | undefined,
  after: JsonObject | undefined,
): void {
  const chatId = (after ?? before)?.chatId;
  const newStatus = before?.status !== after?.status;
  journal.changes.push({ table, key, ...(typeof chatId === "string" && { chatId, newStatus }) });
  const kept = declaredFileIds(after);
  for (const fileId of declaredFileIds(before))
    if (!kept.includes(fileId)) journal.releasedFiles.add(fileId);
}
