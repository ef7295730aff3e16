import * as z from "zod/mini";
import { fail, formatBytes, ok, type Result, utf8 } from "../../lib";
import type { recordFields } from "./record";
import type { TableName } from "./tables";

export type Destination = "backup" | "share" | "sync";

/** Where a record that is not from the user's own devices came from. An import counts as a backup. */
export type Outside = Exclude<Destination, "sync">;

/**
 * What becomes of a field that two devices changed without knowing of each other. The later value
 * stays, unless the rule says otherwise.
 */
export type FieldRule<R, V = unknown> =
  /** The other value is dropped. For choices, never for what a user wrote. */
  | "latest"
  /** The other text is kept as a version. Writing it also brings back a record that was purged meanwhile. */
  | "version"
  /** Like `version`, for a field that holds a user's text only in some records. */
  | { versionIf(record: R): boolean }
  /** A name. The other one is kept as a version, but a purge beats a rename. */
  | "label"
  /** A list that gets each side's additions and removals. */
  | "set"
  /** A CRDT. `join` must not depend on order or repetition, and every write is joined too. */
  | { join(a: NonNullable<V>, b: NonNullable<V>): V }
  /** The other side is kept as a record of its own, unless `copy` finds that the winner holds it all. */
  | { copy(lost: R, won: R): R | undefined }
  /** It is taken from the same side as that field: a module's `tools` with its `source`. */
  | { with: keyof R & string }
  /** A right that holds for one value of that field: a module's `grants` lose to any new `source`. */
  | { grantedFor: keyof R & string };

export interface FileRef {
  id: string;
  /** Empty where it is plain text, or not known. */
  mime: string;
}

/** Records of another table that name this one's id in the indexed field `by`. */
export interface Owned {
  table: TableName;
  by: string;
  /** They are purged with their owner, or only lose the field. */
  onPurge: "purge" | "detach";
  /** One that another device's purge did not know of brings the owner back, to the trash. */
  revives?: true;
}

/** A stretch of text that can be searched. `source` says where it is, unless it is the main text. */
export interface Passage {
  text: string;
  source?: string;
}

/** What one search result can stand for: a chat, a message, or one of a project's files. */
export interface Findable {
  title: string;
  passages: Passage[];
  /** Stored files that hold the rest of its text. */
  files: { textId: string; name: string }[];
  /** The document whose updates hold the rest of its text. */
  documentId?: string;
}

/**
 * With `newer`, the later copy of a record wins. With `missing`, stored chats and messages stay as
 * they are, since another app's copy knows nothing of what was set here.
 */
export type RestorePolicy = "newer" | "missing";

export interface Copies<R> {
  stored: R | undefined;
  incoming: R;
  /** Whichever was changed last. */
  later: R;
  policy: RestorePolicy;
}

/**
 * All that the app knows of a kind of record. Writing, file collection, the trash, backups, sync,
 * search and admission read this, and name no table. No key is optional, so that each is decided.
 */
export interface Table<R> {
  schema: z.ZodMiniType<R>;
  /** In Dexie's notation. Those of `id`, the trash and the files come by themselves. */
  indexes: readonly string[];
  /** Files follow the records that name them. */
  goes: readonly Destination[];
  /** What an import's report calls one. Null for records that are part of others. */
  noun: string | null;
  files(record: R): FileRef[];
  merge: { [K in Exclude<keyof R, keyof typeof recordFields>]-?: FieldRule<R, R[K]> };
  /** The record with nothing in it that may run, send or join a prompt, or why it cannot be let in. */
  fromOutside(record: R, via: Outside): Result<R>;
  /** The copy that stays in a restore or an import. What `merge` protects is then added from the other. */
  restore(copies: Copies<R>): R;
  /** Its versions need no mention. */
  owns: readonly Owned[];
  /** Null if it is deleted at once. */
  trash: {
    describe(record: R): { kind: string; name: string };
    /** Set if a purge only empties the record, by writing these fields. */
    emptied: Partial<R> | null;
  } | null;
  search: ((record: R) => Findable[]) | null;
}

export const noFiles = (): FileRef[] => [];

export const laterCopy = <R>({ later }: Copies<R>): R => later;

/** Refuses a text from outside that the app's own editor would. */
export function withinLimit<R>(
  record: R,
  what: string,
  text: string,
  limitBytes: number,
): Result<R> {
  const over = text.length > limitBytes || utf8(text).length > limitBytes;
  return over ? fail(`${what} is over the limit of ${formatBytes(limitBytes)}`) : ok(record);
}

/** The value of a `join` field. One that is unset adds nothing. */
export function joinedValue(
  rule: { join(a: object, b: object): unknown },
  a: unknown,
  b: unknown,
): unknown {
  return a === undefined || a === null || b === undefined || b === null
    ? (a ?? b)
    : rule.join(a, b);
}
