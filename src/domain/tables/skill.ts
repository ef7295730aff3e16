import * as z from "zod/mini";
import { identityOf } from "../../lib";
import { LIMITS } from "../limits";
import { filePartSchema, fileRefsOf } from "../part";
import { type Infer, trashableFields } from "./record";
import { type Table, withinLimit } from "./table";

/** A folder in the Agent Skills format. */
const skillSchema = z.looseObject({
  ...trashableFields,
  /** The whole of `SKILL.md`. */
  text: z.string(),
  /** Both are read from the text when it is saved. */
  name: z.string(),
  description: z.string(),
  /** `SKILL.md` as it was imported. An export gives back these bytes, until the text is edited. */
  original: z.optional(filePartSchema),
  /** The rest of the folder. Each name is a path within it. */
  files: z.array(filePartSchema),
  isOn: z.boolean(),
  /** The address or the name of the file that it came from, or "backup". Unset for the user's own. */
  origin: z.optional(z.string()),
  fileIds: z.optional(z.array(z.string())),
});
export type Skill = Infer<typeof skillSchema>;

const WITH_TEXT = { with: "text" } as const;

export const skills: Table<Skill> = {
  schema: skillSchema,
  indexes: [],
  goes: ["backup", "sync"],
  noun: "skill",
  files: ({ files, original }) => fileRefsOf(original ? [original, ...files] : files),
  merge: {
    text: "version",
    name: WITH_TEXT,
    description: WITH_TEXT,
    original: WITH_TEXT,
    origin: WITH_TEXT,
    isOn: { grantedFor: "text" },
    files: "set",
    fileIds: "latest",
    trashedAt: "latest",
  },
  fromOutside: (skill, via) =>
    withinLimit({ ...skill, isOn: false, origin: via }, "the text", skill.text, LIMITS.skillBytes),
  restore({ stored, incoming, later }) {
    if (!stored) return incoming;
    // Files are added whichever copy stays, and a new script is as much unseen as a new text.
    const held = new Set(stored.files.map(identityOf));
    const bringsFiles = incoming.files.some((file) => !held.has(identityOf(file)));
    const returns = stored.trashedAt !== undefined && incoming.trashedAt === undefined;
    const kept = later.text === stored.text ? stored : later;
    return bringsFiles || returns ? { ...kept, isOn: false } : kept;
  },
  owns: [],
  trash: { describe: ({ name }) => ({ kind: "Skill", name }), emptied: null },
  search: null,
};
