import {
  admit,
  byId,
  type Chat,
  type Entry,
  fileRefsOf,
  isTableName,
  latestBelow,
  type Message,
  type Prompt,
  type RawEntry,
  TABLES,
  type ToolModule,
  withDepths,
} from "../../domain";
import {
  decodeBase64,
  fail,
  inertBlob,
  isObject,
  newerFormat,
  ok,
  type Result,
  sha256Hex,
} from "../../lib";
import { withTrueTools } from "../module-tools";
import { DOCUMENT_VERSION, readSharedDocument, type SharedDocument } from "./shared-document";

export const SHARE_FILE = { format: "whittle-share", version: 1 } as const;

/** Each is compiled before the page shows, so their number is bounded. */
const MOST_MODULES = 200;

/** What a link, a share file, a gist and a JSON export all hold. docs/sharing.md describes it. */
export interface Bundle {
  format: typeof SHARE_FILE.format;
  version: number;
  records: RawEntry[];
  /** Base64, by SHA-256. */
  files: Record<string, string>;
  /** In a JSON export, the id of the chat that it was made from. */
  exportOf?: string;
  document?: SharedDocument;
}

/** A chat, a toolkit or a tool, with what it uses, or a document. */
export interface Share {
  document?: SharedDocument;
  chat?: Chat;
  /** Parents first. */
  messages: Message[];
  prompt?: Prompt;
  modules: ToolModule[];
  files: Map<string, Blob>;
  /** Why each record that could not be taken was left out. */
  skipped: string[];
  /** How many records are of kinds that a later version added. They are left out too. */
  laterRecords?: number;
}

export interface ShareFailure {
  kind: "cut-short" | "damaged" | "newer" | "too-large" | "password" | "unreachable";
  message: string;
}

export const DAMAGED: ShareFailure = {
  kind: "damaged",
  message:
    "It was changed on its way here, or was not made by Whittle. Ask the sender to share it again.",
};

/** Validates a bundle and strips it of rights. Nothing is stored, and none of its code runs. */
export async function readBundle(bundle: unknown): Promise<Result<Share, ShareFailure>> {
  if (!isObject(bundle) || bundle.format !== SHARE_FILE.format) return fail(DAMAGED);
  if (Number(bundle.version) > DOCUMENT_VERSION)
    return fail({ kind: "newer", message: newerFormat("file") });
  if (!Array.isArray(bundle.records)) return fail(DAMAGED);
  if (Number(bundle.version) === DOCUMENT_VERSION && bundle.document !== undefined) {
    const document = readSharedDocument(bundle.document);
    if (!document.ok) return fail({ kind: "damaged", message: `${document.error}.` });
    return ok({
      document: document.value,
      messages: [],
      modules: [],
      files: new Map(),
      skipped: [],
    });
  }

  const entries: Entry[] = [];
  const skipped: string[] = [];
  const records = bundle.records.filter(isObject);
  const known = records.filter(
    ({ table }) =>
      typeof table !== "string" || (isTableName(table) && TABLES[table].goes.includes("share")),
  );
  const laterRecords = records.length - known.length;
  for (const raw of known) {
    const admitted = admit({ table: String(raw.table), record: raw.record }, "share");
    if (admitted.ok) entries.push(admitted.value);
    else skipped.push(admitted.error);
  }
  const chat = entries.find((entry) => entry.table === "chats")?.record;
  const prompt = chat ? undefined : entries.find((entry) => entry.table === "prompts")?.record;
  const offered = byId(entries.flatMap(({ table, record }) => (table === "modules" ? record : [])));
  if (!chat && !prompt && offered.size === 0)
    return fail(laterRecords > 0 ? { kind: "newer", message: newerFormat("share") } : DAMAGED);
  if (offered.size > MOST_MODULES)
    return fail({
      kind: "too-large",
      message: `It holds more than the limit of ${MOST_MODULES} tool modules.`,
    });

  const messages = withDepths(
    entries.flatMap(({ table, record }) =>
      table === "messages" && record.chatId === chat?.id ? record : [],
    ),
  );
  const [root] = messages;
  if (chat && !messages.some(({ id }) => id === chat.leafId))
    chat.leafId = root ? latestBelow(root, messages).id : null;
  const modules = await Promise.all([...offered.values()].map(withTrueTools));
  const files = await readFiles(bundle.files, messages);
  return ok({ chat, messages, prompt, modules, files, skipped, laterRecords });
}

/** Only the files that a message names, and whose bytes are what their id says. */
async function readFiles(
  encoded: unknown,
  messages: readonly Message[],
): Promise<Map<string, Blob>> {
  const files = new Map<string, Blob>();
  const unread = new Map(isObject(encoded) ? Object.entries(encoded) : []);
  for (const { id, mime } of messages.flatMap(({ parts }) => fileRefsOf(parts))) {
    const base64 = unread.get(id);
    unread.delete(id);
    const bytes = typeof base64 === "string" ? decodeBase64(base64) : undefined;
    if (bytes && (await sha256Hex(bytes)) === id) files.set(id, inertBlob(bytes, mime));
  }
  return files;
}
