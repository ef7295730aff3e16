// An answer is one record, and a long turn writes it at every step. So while it is being written,
// each large call that has ended is stored once in a table of its own, and the record names it.
// Nothing above this layer sees that: reads put the calls back, and so does the answer's last write.
import Dexie, {
  type DBCore,
  type DBCoreMutateRequest,
  type DBCoreTable,
  type DBCoreTransaction,
  type Middleware,
} from "dexie";
import { isObject, type JsonObject, newId, sameValue } from "../../lib";

export const STOWED = "stowedCalls";

const LEAST_CHARS = 1000;
/** The calls of so many answers stay in memory. */
const REMEMBERED_ANSWERS = 4;

/** It never changes, so a copy in memory is right in every tab. */
export interface StowedCall {
  id: string;
  call: JsonObject;
}

/** The ids of the stowed calls that a stored message names. */
export function stowedIds(row: unknown): string[] {
  if (!isObject(row) || row.status !== "streaming" || !Array.isArray(row.parts)) return [];
  return row.parts.flatMap((part) => idIn(part) ?? []);
}

/** A stored message with its calls put back. One that cannot be found stays without its result. */
export function withStowed(row: unknown, calls: ReadonlyMap<string, JsonObject>): unknown {
  if (stowedIds(row).length === 0) return row;
  const { parts, ...rest } = row as { parts: unknown[] };
  return { ...rest, parts: parts.map((part) => calls.get(idIn(part) ?? "") ?? part) };
}

function idIn(part: unknown): string | undefined {
  return isObject(part) && typeof part.stowedAs === "string" ? part.stowedAs : undefined;
}

function isWorthStowing(part: unknown): part is JsonObject {
  if (!isObject(part) || part.state !== "done" || !isObject(part.result)) return false;
  const { text, views } = part.result;
  return views !== undefined || String(text).length + String(part.args).length >= LEAST_CHARS;
}

export function stowCalls(): Middleware<DBCore> {
  return {
    stack: "dbcore",
    name: "stow-calls",
    // Below the change log and live queries.
    level: -2,
    create(core) {
      if (!core.schema.tables.some(({ name }) => name === STOWED)) return core;
      const messages = stowing(core.table("messages"), core.table(STOWED));
      return {
        ...core,
        transaction: (stores, mode, options) =>
          core.transaction(
            stores.includes("messages") ? [...stores, STOWED] : stores,
            mode,
            options,
          ),
        table: (name) => (name === "messages" ? messages : core.table(name)),
      };
    },
  };
}

// Promise chains rather than await: Dexie's own promises keep the transaction's zone alive.
function stowing(table: DBCoreTable, stowed: DBCoreTable): DBCoreTable {
  const remembered = new Map<string, Map<string, JsonObject>>();
  /** What each transaction found stowed, by message. The change log reads a record before each write. */
  const found = new WeakMap<DBCoreTransaction, Map<string, Map<string, JsonObject>>>();

  function note(trans: DBCoreTransaction, id: string, calls: Map<string, JsonObject>): void {
    found.set(trans, (found.get(trans) ?? new Map<string, typeof calls>()).set(id, calls));
    remembered.delete(id);
    if (calls.size > 0) remembered.set(id, calls);
    for (const oldest of remembered.keys())
      if (remembered.size > REMEMBERED_ANSWERS) remembered.delete(oldest);
  }

  function restore(trans: DBCoreTransaction, row: unknown): unknown {
    const ids = stowedIds(row);
    if (ids.length === 0) return row;
    const { id } = row as { id: string };
    const known = new Map(remembered.get(id));
    const finish = (fetched: (StowedCall | undefined)[]): unknown => {
      for (const one of fetched) if (one) known.set(one.id, one.call);
      const calls = new Map([...known].filter(([key]) => ids.includes(key)));
      note(trans, id, calls);
      return withStowed(row, calls);
    };
    const keys = ids.filter((key) => !known.has(key));
    return keys.length > 0 ? stowed.getMany({ trans, keys }).then(finish) : finish([]);
  }

  function restoreAll(trans: DBCoreTransaction, rows: unknown[]): unknown[] | Promise<unknown[]> {
    if (rows.every((row) => stowedIds(row).length === 0)) return rows;
    return Dexie.Promise.all(rows.map((row) => restore(trans, row)));
  }

  /** The row to store for a message. It adds to `fresh` and `stale` what must come and go beside it. */
  function rowFor(
    trans: DBCoreTransaction,
    id: string,
    message: JsonObject | undefined,
    { fresh, stale }: { fresh: StowedCall[]; stale: string[] },
  ): unknown {
    const before = found.get(trans)?.get(id);
    const isOpen = message?.status === "streaming" && Array.isArray(message.parts);
    if (!before && !isOpen) return message;
    const byCallId = new Map([...(before ?? [])].map((entry) => [entry[1].callId, entry]));
    const calls = new Map<string, JsonObject>();
    const parts = (isOpen ? (message.parts as unknown[]) : []).map((part) => {
      if (!isWorthStowing(part)) return part;
      let entry = byCallId.get(part.callId);
      if (!entry || !sameValue(entry[1], part)) {
        entry = [newId(), part];
        fresh.push({ id: entry[0], call: part });
      }
      calls.set(...entry);
      const { type, callId, name } = part;
      return { type, callId, name, args: "{}", state: "stopped", stowedAs: entry[0] };
    });
    stale.push(...[...(before?.keys() ?? [])].filter((key) => !calls.has(key)));
    note(trans, id, calls);
    return isOpen ? { ...message, parts } : message;
  }

  function mutate(request: DBCoreMutateRequest): ReturnType<DBCoreTable["mutate"]> {
    const { trans } = request;
    const beside = { fresh: [] as StowedCall[], stale: [] as string[] };
    let own = request;
    if (request.type === "delete")
      for (const id of request.keys as string[]) rowFor(trans, id, undefined, beside);
    else if (request.type !== "deleteRange") {
      const given = request.values as JsonObject[];
      own = { ...request, values: given.map((one) => rowFor(trans, String(one.id), one, beside)) };
    }
    if (beside.fresh.length + beside.stale.length === 0) return table.mutate(own);
    return Dexie.Promise.all([
      stowed.mutate({ trans, type: "put", values: beside.fresh }),
      stowed.mutate({ trans, type: "delete", keys: beside.stale }),
      table.mutate(own),
    ]).then(([{ numFailures, failures }, , outcome]) => {
      if (numFailures > 0) throw Object.values(failures)[0] ?? new Error("A call was not stored");
      return outcome;
    });
  }

  return {
    ...table,
    mutate,
    get: (request) => table.get(request).then((row) => restore(request.trans, row)),
    getMany: (request) => table.getMany(request).then((rows) => restoreAll(request.trans, rows)),
    query: (request) =>
      table
        .query(request)
        .then(({ result }) => restoreAll(request.trans, result))
        .then((result) => ({ result })),
    openCursor(request) {
      if (request.values)
        throw new Error("A cursor would read messages without their stowed calls");
      return table.openCursor(request);
    },
  };
}
