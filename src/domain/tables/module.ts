import * as z from "zod/mini";
import { fail } from "../../lib";
import { LIMITS } from "../limits";
import { BUILTIN_OWNER, permissionsSchema, toolSpecSchema } from "../tool";
import { type Infer, jsonObjectSchema, trashableFields } from "./record";
import { noFiles, type Table, withinLimit } from "./table";

export const moduleSchema = z.looseObject({
  ...trashableFields,
  source: z.string(),
  /** Read from the source when it is saved, for lists and pickers. Empty if it does not compile. */
  tools: z.array(toolSpecSchema),
  /** Read from the source too, if it has hooks or actions: what the module goes by. */
  about: z.optional(z.looseObject({ title: z.string(), description: z.string() })),
  /** Where its hooks and actions run once they are allowed. Unset is everywhere. */
  placement: z.optional(
    z.looseObject({
      isOff: z.optional(z.boolean()),
      projectId: z.optional(z.string()),
      /** Lower ones run first, and those without a number last. */
      order: z.optional(z.number()),
    }),
  ),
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
    about: { with: "source" },
    placement: "latest",
    computed: { with: "source" },
    origin: { with: "source" },
    grants: { grantedFor: "source" },
    autoRun: { grantedFor: "source" },
    trashedAt: "latest",
  },
  fromOutside({ grants, placement, ...module }, via) {
    if (module.id === BUILTIN_OWNER || /^mcp:|[#/]/.test(module.id))
      return fail("its id is reserved for other tools");
    const bare = { ...module, autoRun: [], origin: module.origin || via };
    return withinLimit(bare, "the source", module.source, LIMITS.toolSourceBytes);
  },
  restore({ stored, later }) {
    if (stored?.source !== later.source) return later;
    // What the user allowed, and whose it is, hold for as long as the source does.
    const { grants, autoRun, origin, computed, tools, about } = stored;
    // Hooks that were deleted do not start again because a backup brings them back.
    const isRevived = about && stored.trashedAt !== undefined && later.trashedAt === undefined;
    const placement = isRevived ? { ...stored.placement, isOff: true } : stored.placement;
    return { ...later, grants, autoRun, origin, computed, tools, about, placement };
  },
  owns: [{ table: "moduleValues", by: "moduleId", onPurge: "purge" }],
  trash: { describe: (module) => ({ kind: "Tool", name: moduleTitle(module) }), emptied: null },
  search: null,
};

const NAMES_IN_TITLE = 4;

/** The `origin` of a module that a model wrote with `save_tool`. */
export const BY_MODEL = "model";

/** A module goes by the names of its tools, unless it has hooks or actions. */
export function moduleTitle({ tools, about }: Pick<ToolModule, "tools" | "about">): string {
  if (about?.title) return about.title;
  const names = tools.slice(0, NAMES_IN_TITLE).map(({ name }) => name);
  const more = tools.length - names.length;
  return (more > 0 ? `${names.join(", ")} and ${more} more` : names.join(", ")) || "Untitled tool";
}
