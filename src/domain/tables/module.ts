import * as z from "zod/mini";
import { fail } from "../../lib";
import { LIMITS } from "../limits";
import { BUILTIN_OWNER, permissionsSchema, type ToolSpec, toolSpecSchema } from "../tool";
import { type Infer, jsonObjectSchema, trashableFields } from "./record";
import { noFiles, type Table, withinLimit } from "./table";

export const moduleSchema = z.looseObject({
  ...trashableFields,
  source: z.string(),
  /** Read from the source when it is saved, for lists and pickers. Empty if it does not compile. */
  tools: z.array(toolSpecSchema),
  /** The values of the exports that had to be run for when it was saved, such as a computed `name`. */
  computed: z.optional(jsonObjectSchema),
  /** What the user allowed. Unset until they do. */
  grants: z.optional(permissionsSchema),
  /** The names of the tools that run without asking. */
  autoRun: z.array(z.string()),
  /** The URL, or the kind of import, that the source came from. Unset for the user's own. */
  origin: z.optional(z.string()),
});
export type ToolModule = Infer<typeof moduleSchema>;

export const modules: Table<ToolModule> = {
  schema: moduleSchema,
  indexes: [],
  goes: ["backup", "share", "sync"],
  noun: "tool",
  files: noFiles,
  merge: {
    source: "version",
    tools: { with: "source" },
    computed: { with: "source" },
    origin: { with: "source" },
    grants: { grantedFor: "source" },
    autoRun: { grantedFor: "source" },
    trashedAt: "latest",
  },
  fromOutside({ grants, ...module }, via) {
    if (module.id === BUILTIN_OWNER || /^mcp:|[#/]/.test(module.id))
      return fail("its id is reserved for other tools");
    const bare = { ...module, autoRun: [], origin: module.origin || via };
    return withinLimit(bare, "the source", module.source, LIMITS.toolSourceBytes);
  },
  restore({ stored, later }) {
    if (stored?.source !== later.source) return later;
    // What the user allowed, and whose it is, hold for as long as the source does.
    const { grants, autoRun, origin, computed, tools } = stored;
    return { ...later, grants, autoRun, origin, computed, tools };
  },
  owns: [{ table: "moduleValues", by: "moduleId", onPurge: "purge" }],
  trash: { describe: ({ tools }) => ({ kind: "Tool", name: moduleTitle(tools) }), emptied: null },
  search: null,
};

const NAMES_IN_TITLE = 4;

/** A module has no name of its own: it goes by those of its tools. */
export function moduleTitle(tools: readonly ToolSpec[]): string {
  const names = tools.slice(0, NAMES_IN_TITLE).map(({ name }) => name);
  const more = tools.length - names.length;
  return (more > 0 ? `${names.join(", ")} and ${more} more` : names.join(", ")) || "Untitled tool";
}
