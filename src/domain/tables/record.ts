import "../../lib/zod";
import * as z from "zod/mini";
import type { Bytes } from "../../lib";

export const idSchema = z.string().check(z.minLength(1), z.maxLength(512));
export const timeSchema = z.number();
export const jsonObjectSchema = z.record(z.string(), z.unknown());

/**
 * The fields of every stored record. Schemas are loose objects, so that fields from a later
 * version survive a round trip through this one.
 */
export const recordFields = {
  id: idSchema,
  createdAt: timeSchema,
  /** Set by the write path. A restore uses it to tell which copy is newer. */
  updatedAt: timeSchema,
};

/** A record that goes to the trash before it is purged. */
export const trashableFields = { ...recordFields, trashedAt: z.optional(timeSchema) };

/** `T` without the index signature of a loose object, so that a misspelt field fails to compile. */
export type Known<T> = { [K in keyof T as string extends K ? never : K]: T[K] };
export type Infer<S extends z.ZodMiniType> = Known<z.infer<S>>;

/** Bytes in a record. They are stored as they are, and travel as base64. Large ones belong in a file. */
export const bytesSchema = z.custom<Bytes>((value) => value instanceof Uint8Array);

/**
 * One of `values`, or one that a later version added. The type names only the known ones, so code
 * that acts on such a field asks `isKnown` first.
 */
export function openEnum<const T extends string>(values: readonly T[]): z.ZodMiniType<T> {
  return z.union([z.enum(values), z.string()]) as unknown as z.ZodMiniType<T>;
}

export function isKnown(values: readonly string[], value: string): boolean {
  return values.includes(value);
}

/** How far ahead the clock of the device that wrote a file may have been. */
const CLOCK_SLACK_MS = 10 * 60_000;

export function isInFuture(timeMs: number): boolean {
  return timeMs > Date.now() + CLOCK_SLACK_MS;
}

/** Those that are not in the trash, in the order in which people look for names. */
export function listedByName<T extends { name: string; trashedAt?: number }>(
  records: readonly T[],
): T[] {
  return records
    .filter(({ trashedAt }) => trashedAt === undefined)
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}

/** The files that a record of any table and any version says that it needs. */
export function declaredFileIds(record: object | undefined): string[] {
  const ids: unknown = record && "fileIds" in record && record.fileIds;
  return Array.isArray(ids) ? ids.filter((id) => typeof id === "string") : [];
}
