import * as z from "zod/mini";
import { type Infer, jsonObjectSchema } from "./tables/record";

export const permissionsSchema = z.looseObject({
  /** Origins. */
  network: z.array(z.string()),
  secrets: z.array(z.string()),
  files: z.boolean(),
  /** The names of the tools that its code may call. */
  tools: z.optional(z.array(z.string())),
  /** Whether it may ask the chat's model. */
  model: z.optional(z.boolean()),
  /** The names of its hooks that may run. */
  hooks: z.optional(z.array(z.string())),
  /** The kinds of subject that its actions may be on. */
  actions: z.optional(z.array(z.string())),
});

export type Permissions = Infer<typeof permissionsSchema>;

/** A tool as the model sees it. */
export const toolSpecSchema = z.looseObject({
  name: z.string(),
  description: z.string(),
  /** JSON Schema with an object at its root. */
  parameters: jsonObjectSchema,
});

export type ToolSpec = Infer<typeof toolSpecSchema>;

/**
 * `owner#name` for one tool, or `owner` alone for all of its tools. The owner is a module's id,
 * `builtin`, or `mcp:` and a server's id.
 */
export type ToolRef = string;

export const BUILTIN_OWNER = "builtin";

export function toolRef(owner: string, name: string): ToolRef {
  return `${owner}#${name}`;
}

export function splitToolRef(ref: ToolRef): { owner: string; name: string | undefined } {
  const hash = ref.indexOf("#");
  return hash < 0
    ? { owner: ref, name: undefined }
    : { owner: ref.slice(0, hash), name: ref.slice(hash + 1) };
}

/** Whether a chat's list of references takes in the single tool `ref`. */
export function includesTool(refs: readonly ToolRef[], ref: ToolRef): boolean {
  return refs.includes(ref) || refs.includes(splitToolRef(ref).owner);
}

/** The references without one tool. A reference to all of its owner's tools gives way to the others of `all`. */
export function withoutTool(
  refs: readonly ToolRef[],
  ref: ToolRef,
  all: readonly ToolRef[],
): ToolRef[] {
  const { owner } = splitToolRef(ref);
  const siblings = all.filter((other) => splitToolRef(other).owner === owner);
  return refs.flatMap((held) => (held === owner ? siblings : held)).filter((held) => held !== ref);
}
