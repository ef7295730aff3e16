import * as z from "zod/mini";
import { fail, ok } from "../../lib";
import { LIMITS } from "../limits";
import { idSchema, type Infer, trashableFields } from "./record";
import { noFiles, type Table } from "./table";

/** A short fact about the user or their work, which joins later requests. */
const memorySchema = z.looseObject({
  ...trashableFields,
  text: z.string(),
  isOn: z.boolean(),
  /** The one project that it is for. Unset, it is for every chat. */
  projectId: z.optional(idSchema),
  /** The message in which a model saved it. Unset if the user wrote it. */
  savedIn: z.optional(z.looseObject({ chatId: idSchema, messageId: z.optional(idSchema) })),
  /** Set if it came in a file, and not from the user's own devices. */
  origin: z.optional(z.string()),
});
export type Memory = Infer<typeof memorySchema>;

export const memories: Table<Memory> = {
  schema: memorySchema,
  indexes: ["projectId"],
  goes: ["backup", "sync"],
  noun: "memory",
  files: noFiles,
  merge: {
    text: "version",
    isOn: { grantedFor: "text" },
    origin: { with: "text" },
    projectId: "latest",
    savedIn: "latest",
    trashedAt: "latest",
  },
  fromOutside: (memory, via) =>
    memory.text.length > LIMITS.memoryChars
      ? fail(`the text is over the limit of ${LIMITS.memoryChars} characters`)
      : ok({ ...memory, isOn: false, origin: via }),
  restore({ stored, incoming, later }) {
    if (stored?.text !== later.text || stored.projectId !== later.projectId) return later;
    // One that was forgotten comes back from the trash, and must not speak up by itself.
    return stored.trashedAt !== undefined && incoming.trashedAt === undefined
      ? { ...stored, isOn: false, origin: incoming.origin }
      : stored;
  },
  owns: [],
  trash: { describe: ({ text }) => ({ kind: "Memory", name: text }), emptied: null },
  search: null,
};
