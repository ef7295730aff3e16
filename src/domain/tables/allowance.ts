import * as z from "zod/mini";
import { ok } from "../../lib";
import { type Infer, recordFields } from "./record";
import { laterCopy, noFiles, type Table } from "./table";

/**
 * The tools that the user has allowed for one chat, whose id it has. It is a table of its own, and
 * travels only by sync, so that no link or backup can bring one, whichever version took that in.
 */
const allowanceSchema = z.looseObject({
  ...recordFields,
  /** Each is a `ToolRef`, and a hash of what the tool was when it was allowed. */
  tools: z.array(z.looseObject({ ref: z.string(), identity: z.string() })),
});
export type Allowance = Infer<typeof allowanceSchema>;

export const allowances: Table<Allowance> = {
  schema: allowanceSchema,
  indexes: [],
  goes: ["sync"],
  noun: null,
  files: noFiles,
  merge: { tools: "latest" },
  fromOutside: (allowance) => ok({ ...allowance, tools: [] }),
  restore: laterCopy,
  owns: [],
  trash: null,
  search: null,
};
