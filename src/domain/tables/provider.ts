import * as z from "zod/mini";
import { ok } from "../../lib";
import { paramsSchema, PROTOCOLS } from "../model";
import { type Infer, openEnum, recordFields } from "./record";
import { laterCopy, noFiles, type Table } from "./table";

/** A provider as the user set it up. Its key and the values of its headers are in the vault. */
export const providerSchema = z.looseObject({
  ...recordFields,
  name: z.string(),
  preset: z.optional(z.string()),
  protocol: openEnum(PROTOCOLS),
  baseUrl: z.string(),
  /** Model ids that were typed in or configured, as opposed to fetched. */
  models: z.array(z.string()),
  headerNames: z.optional(z.array(z.string())),
  /** By model id. */
  params: z.optional(z.record(z.string(), paramsSchema)),
  enabled: z.boolean(),
});

export type ProviderRecord = Infer<typeof providerSchema>;

export const providers: Table<ProviderRecord> = {
  schema: providerSchema,
  indexes: [],
  goes: ["backup", "sync"],
  noun: "provider",
  files: noFiles,
  merge: {
    baseUrl: "latest",
    protocol: { with: "baseUrl" },
    preset: { with: "baseUrl" },
    enabled: { grantedFor: "baseUrl" },
    name: "latest",
    models: "latest",
    headerNames: "latest",
    params: "latest",
  },
  fromOutside: (provider) => ok({ ...provider, enabled: false }),
  restore: laterCopy,
  owns: [],
  trash: null,
  search: null,
};
