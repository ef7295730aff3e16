import { LIMITS, type Message } from "../../domain";
import { decodeText, type JsonObject, newerFormat, type Result } from "../../lib";
import type { Store } from "../../store";
import { SETTINGS_FILE, SETTINGS_TABLES } from "../backup/settings-file";
import { derivedId } from "../derived-id";
import { adopt } from "../share/adopt";
import { readBundle, type Share, SHARE_FILE, type ShareFailure } from "../share/bundle";
import { fragmentInPage } from "../share/in-page";
import { openFragment } from "../share/link";
import { counter, relabel } from "../share/relabel";
import { adoptDocument } from "../share/shared-document";
import type { Member } from "./archive";
import { label, number, objects, tableNamed, text } from "./fields";
import type { Job } from "./job";
import { noteSkipped, noteSource } from "./report";

/** The tag that carries a share starts within this much of a page. */
const PAGE_HEAD_BYTES = 4096;

/** A failure whose message is whole sentences already. */
export class ImportError extends Error {}

export function isOwnFile({ format }: JsonObject): boolean {
  return format === SHARE_FILE.format || format === SETTINGS_FILE.format;
}

/** Imports a settings file, or a chat, tool or toolkit that was shared or exported as JSON. */
export async function importOwnFile(job: Job, file: JsonObject, chars: number): Promise<void> {
  if (file.format === SETTINGS_FILE.format) return importSettings(job, file, chars);
  if (typeof file.locked === "string") {
    if (job.report.lockedShare)
      throw new ImportError(
        "Only one file with a password opens at a time. Import this one by itself.",
      );
    job.report.lockedShare = file.locked;
    return;
  }
  await importShare(job, await readBundle(file), label(file.exportOf) ?? "", chars);
}

/** Whether the file is a web page that carries a share, as the HTML export does. */
export async function isOwnPage(member: Member): Promise<boolean> {
  try {
    for await (const chunk of member.chunks()) {
      const start = decodeText(chunk.subarray(0, PAGE_HEAD_BYTES));
      return /^\s*</.test(start) && fragmentInPage(start) !== undefined;
    }
  } catch {
    // Reading it as JSON meets the same fault, and reports it.
  }
  return false;
}

export async function importOwnPage(job: Job, member: Member): Promise<true> {
  let head = "";
  for await (const text of job.read(member)) {
    head += text;
    if (/<body/i.test(text) || head.length > LIMITS.importConversationBytes + PAGE_HEAD_BYTES)
      break;
  }
  const fragment = fragmentInPage(head) ?? "";
  const share = await openFragment({ kind: "file", fragment });
  if (!share.ok && ["cut-short", "damaged", "password"].includes(share.error.kind))
    throw new ImportError(
      "The chat's data in this page is damaged. Ask the sender to export it again.",
    );
  await importShare(job, share, "", fragment.length);
  return true;
}

async function importShare(
  job: Job,
  share: Result<Share, ShareFailure>,
  exportOf: string,
  chars: number,
): Promise<void> {
  if (!share.ok) throw new ImportError(share.error.message);
  noteSource(job.report, "a Whittle file");
  for (const reason of share.value.skipped) noteSkipped(job.report, "other", "A record", reason);

  const { document } = share.value;
  if (document)
    return job.batches.add(
      await adoptDocument(document, await derivedId("share", document)),
      "missing",
      chars,
    );
  if (await holdsAll(job.store, exportOf, share.value.messages))
    return void job.report.chats.unchanged++;
  // Ids follow from the content, so the file can be imported twice but can name no other record.
  const prefix = await derivedId("share", relabel(share.value, counter("")));
  for (const blob of share.value.files.values()) await job.batches.putFile(blob);
  await job.batches.add(adopt(share.value, counter(`${prefix}-`)), "missing", chars);
}

/** Whether the chat still shows each of the messages. An export has other ids, so they are known by their times. */
async function holdsAll(
  store: Store,
  chatId: string,
  messages: readonly Message[],
): Promise<boolean> {
  const chat = await store.read.get("chats", chatId);
  if (!chat || chat.trashedAt !== undefined) return false;
  const markOf = ({ role, createdAt }: Message): string => `${role} ${createdAt}`;
  const shown = (await store.read.messages(chatId)).filter(
    ({ trashedAt }) => trashedAt === undefined,
  );
  const marks = new Set(shown.map(markOf));
  return shown.length >= messages.length && messages.every((message) => marks.has(markOf(message)));
}

async function importSettings(job: Job, file: JsonObject, chars: number): Promise<void> {
  if ((number(file.version) ?? 0) > SETTINGS_FILE.version)
    throw new ImportError(newerFormat("file"));
  noteSource(job.report, "a settings file");
  const records = objects(file.records);
  for (const { table: written, record } of records) {
    const table = tableNamed(text(written));
    if (!SETTINGS_TABLES.some((name) => name === table)) {
      noteSkipped(job.report, "other", `A record of ${table}`, "It is not a setting");
      continue;
    }
    const entry = await job.batches.admit({ table, record });
    if (entry) await job.batches.add([entry], "newer", chars / records.length);
  }
}
