import { onTestFinished } from "vitest";
import * as z from "zod/mini";
import { filePartSchema, fileRefsOf, TABLES } from "../../src/domain";
import { bytesSchema, trashableFields } from "../../src/domain/tables/record";
import { laterCopy } from "../../src/domain/tables/table";
import { ok } from "../../src/lib";

/** A table such as a later version might add, with a field for each rule that guards a user's work. */
const notes = {
  schema: z.looseObject({
    ...trashableFields,
    title: z.string(),
    body: z.string(),
    pictures: z.array(filePartSchema),
    marks: z.optional(bytesSchema),
    mayRun: z.optional(z.boolean()),
  }),
  indexes: [],
  goes: ["backup", "sync"],
  noun: "note",
  files: ({ pictures }) => fileRefsOf(pictures),
  merge: {
    title: "label",
    body: "version",
    pictures: "set",
    marks: { join: (a, b) => Uint8Array.from(new Set([...a, ...b])).sort() },
    mayRun: { grantedFor: "body" },
    trashedAt: "latest",
  },
  fromOutside: (note) => ok({ ...note, mayRun: false }),
  restore: laterCopy,
  owns: [],
  trash: { describe: ({ title }) => ({ kind: "Note", name: title }), emptied: null },
  search: null,
};

/** Until the test ends, a store that is opened knows the table `notes`. */
export function learnNotes() {
  TABLES.notes = notes;
  onTestFinished(() => void delete TABLES.notes);
}

export function note(id, fields = {}) {
  return { id, createdAt: 1, updatedAt: 1, title: "Title", body: "Body", pictures: [], ...fields };
}
