import { version } from "../../package.json";
import { KEY_PATTERN } from "../exchange/share";
import { formatBytes, isObject, parseJson } from "../lib";
import type { Vault } from "../store";
import { createScrub } from "../tools/sandbox";
import type { ErrorLog } from "./error-log";
import type { Services } from "./services";

const FAILURES_LISTED = 10;

/** A report for a bug: no chat text, and no key or secret. Whatever cannot be read is left out. */
export async function diagnostics(
  errors: ErrorLog,
  services: Services | undefined,
): Promise<string> {
  const sections = await Promise.allSettled([
    describeStorage(),
    services ? describeData(services) : [],
  ]);
  const report = [
    `Whittle ${version} at ${location.origin}`,
    navigator.userAgent,
    ...sections.flatMap((section) => (section.status === "fulfilled" ? section.value : [])),
    "",
    errors.length > 0 ? "Errors:" : "No errors on this page.",
    ...errors,
  ].join("\n");

  const stored = services ? await secretsIn(services.store.vault).catch(() => []) : [];
  const configured = (services?.config.providers ?? []).flatMap(({ apiKey, headers }) => [
    apiKey ?? "",
    ...Object.values(headers ?? {}),
  ]);
  const secrets = [...stored, ...configured];
  return (
    createScrub(Object.fromEntries(secrets.entries()))(report)
      .replace(new RegExp(KEY_PATTERN, "g"), "[key]")
      // A query can hold a message, and a fragment a whole shared chat.
      .replace(/(https?:\/\/[^\s?#]+)[?#]\S+/g, "$1")
  );
}

/** Sync keeps its credentials together as JSON, so the strings in such a value count too. */
async function secretsIn(vault: Vault): Promise<string[]> {
  const values = await Promise.all(
    (await vault.list()).map(({ id, origin }) => vault.get(id, origin)),
  );
  return values
    .flatMap((value) => {
      const fields = parseJson(value ?? "");
      return isObject(fields) ? [value, ...Object.values(fields)] : value;
    })
    .filter((value) => typeof value === "string");
}

async function describeStorage(): Promise<string[]> {
  const { usage = 0, quota = 0 } = await navigator.storage.estimate();
  const kept = (await navigator.storage.persisted()) ? "persistent" : "not persistent";
  const databases = (await indexedDB.databases()).map((found) => `${found.name} v${found.version}`);
  return [
    `Storage: ${formatBytes(usage)} of ${formatBytes(quota)}, ${kept}; ${databases.join(", ")}`,
  ];
}

async function describeData({ store, config }: Services): Promise<string[]> {
  const tables = ["chats", "messages", "modules", "providers"] as const;
  const counts = await Promise.all(
    tables.map(async (table) => `${await store.read.count(table)} ${table}`),
  );
  const failed = (await store.read.messagesWithStatus(["failed"])).slice(-FAILURES_LISTED);
  return [
    `Data: ${counts.join(", ")}; ${config.providers.length} providers from config.json`,
    ...config.problems,
    ...failed.map(({ updatedAt, model = "", failure }) =>
      [new Date(updatedAt).toISOString(), "failed:", model, failure?.kind, failure?.status].join(
        " ",
      ),
    ),
  ];
}
