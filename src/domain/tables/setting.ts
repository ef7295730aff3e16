import * as z from "zod/mini";
import { ok } from "../../lib";
import { type Infer, recordFields } from "./record";
import { noFiles, type Table } from "./table";

const settingSchema = z.looseObject({
  ...recordFields,
  value: z.optional(z.unknown()),
  /** A value from a backup or a settings file, which does nothing until the user takes it. */
  offered: z.optional(z.string()),
});
export type SettingRecord = Infer<typeof settingSchema>;

/**
 * A named value. Each feature declares its own. A stored value that fails the schema reads as the
 * fallback. `settings` are backed up and synced; `local` ones never leave the device. A backup can
 * come from anyone, so whatever grants a right or names an address to call must be `local`.
 */
export interface Setting<T> {
  readonly table: "settings" | "local";
  readonly id: string;
  readonly schema: z.ZodMiniType<T>;
  readonly fallback: T;
}

export function defineSetting<T>(
  table: Setting<T>["table"],
  id: string,
  schema: z.ZodMiniType<T>,
  fallback: T,
): Setting<T> {
  return { table, id, schema, fallback };
}

export const defaultSystemPrompt = defineSetting("settings", "defaultSystemPrompt", z.string(), "");

/** The default system prompt as it was last typed on this device. Only then do its mentions count. */
export const typedSystemPrompt = defineSetting("local", "typedSystemPrompt", z.string(), "");

/** Unset leaves the choice to `config.json`. */
export const autoTitle = defineSetting("settings", "autoTitle", z.optional(z.boolean()), undefined);

/** The settings that a user writes and that join prompts. */
const PROMPTS = [defaultSystemPrompt.id];

export const settings: Table<SettingRecord> = {
  schema: settingSchema,
  indexes: [],
  goes: ["backup", "sync"],
  noun: "setting",
  files: noFiles,
  merge: { value: { versionIf: ({ id }) => PROMPTS.includes(id) }, offered: "latest" },
  fromOutside: ok,
  restore({ stored, incoming, later }) {
    if (!PROMPTS.includes(incoming.id)) return later;
    // Dated at zero, a record that only holds an offer replaces no other device's prompt.
    const own = stored ?? { id: incoming.id, createdAt: 0, updatedAt: 0 };
    const offered = [incoming.value, incoming.offered].find(
      (text) => typeof text === "string" && text.trim(),
    );
    return typeof offered === "string" && offered !== own.value ? { ...own, offered } : own;
  },
  owns: [],
  trash: null,
  search: null,
};

/** What belongs to this device alone. */
export const local: Table<SettingRecord> = {
  ...settings,
  goes: [],
  noun: null,
  merge: { value: "latest", offered: "latest" },
};
