import type { Reader } from "../../store";

export const SETTINGS_FILE = { format: "whittle-settings", version: 1 } as const;

export const SETTINGS_TABLES = ["settings", "providers", "mcpServers", "handlers"] as const;

/** Preferences, providers, MCP servers and handlers as JSON, without keys. */
export async function settingsFile(read: Reader): Promise<Blob> {
  const records = [];
  for (const table of SETTINGS_TABLES)
    for (const record of await read.all(table)) records.push({ table, record });
  const text = JSON.stringify({ ...SETTINGS_FILE, records }, null, 2);
  return new Blob([text], { type: "application/json" });
}
