import { LIMITS } from "../../domain";
import { formatBytes, messageOf } from "../../lib";
import type { Store } from "../../store";
import { findRecords, restoreBackup } from "../backup/restore";
import { type FoundSkill, importSkill, skillsAmong } from "../skills/import-skills";
import { type Archive, baseName, blobOf, fileMember, isZip, type Member, openZip } from "./archive";
import { createBatches, WriteError } from "./batches";
import { importJson } from "./import-json";
import type { Job } from "./job";
import { ImportError, importOwnPage, isOwnPage } from "./own-files";
import { emptyReport, type ImportReport, noteLeft, noteOnce } from "./report";
import { textOfStream } from "./text-stream";

export interface ImportProgress {
  /** Of the file that is being read. */
  fraction: number;
  chats: number;
}

export interface ImportOptions extends Pick<Job, "attach"> {
  signal?: AbortSignal;
  onProgress?: (progress: ImportProgress) => void;
}

type Shared = Omit<Job, "read" | "attachment"> & { advance: (fraction: number) => void };

const UNKNOWN =
  "it is not an export that Whittle knows. It reads its own files and those of ChatCraft, ChatGPT, Claude, DeepSeek, Grok, Google AI Studio, Open WebUI, LibreChat, NextChat, big-AGI and llama.cpp, lists of messages with a role and content, and skills with a SKILL.md";

const CONVERSATIONS = /^(?:conversations[-_ ]?\d*|prod-grok-backend)\.json$/i;
const PROJECTS = /(?:^|\/)projects(?:\/[^/]+)?\.json$/i;
/** Loose files with one of these among them are an account's export, unpacked. */
const ACCOUNT = /^(?:users?|prod-mc-auth-mgmt-api)\.json$/;
const EMPTY_BYTES = "[ ]\r\n".length;

/** As ChatGPT and backups name attachments, or a document's. Many of those are ZIP files themselves. */
const ATTACHMENT_NAME = /^file[-_]|^[\da-f]{64}$|\.(docx|xlsx|pptx|od[pst]|epub)$/i;

/**
 * Imports the files, whatever their formats. Each ZIP stands alone, and the other files are taken
 * together, as the content of an unpacked one. Never rejects: what went wrong is in the report.
 */
export async function runImport(
  store: Store,
  files: readonly File[],
  options: ImportOptions = {},
): Promise<ImportReport> {
  const report = emptyReport();
  const { signal = new AbortController().signal, attach, onProgress } = options;
  let fraction = 0;
  function advance(to = fraction): void {
    fraction = to;
    onProgress?.({ fraction, chats: report.chats.added });
  }
  const batches = createBatches(store, report, advance);
  const shared: Shared = { store, report, batches, signal, attach, advance };
  try {
    const loose: Member[] = [];
    for (const file of files)
      await reporting(shared, file.name, async () => {
        // Only the files of a skill's folder come with their paths, and a ZIP among those is part of it.
        const isAttachment =
          file.name.includes("/") || (files.length > 1 && ATTACHMENT_NAME.test(file.name));
        const isArchive = !isAttachment && (await isZip(file));
        if (file.size > LIMITS.importFileBytes)
          throw tooLarge(isArchive ? ". Unpack it, and drop the folder here" : "");
        if (isArchive) await importArchive(shared, await openZip(file), "zip", file.name);
        else loose.push(fileMember(file.name, file));
      });
    const archive = { members: loose, truncated: false };
    if (loose[0])
      await reporting(shared, loose.length === 1 ? loose[0].path : "The selection", () =>
        importArchive(shared, archive, "loose", loose[0]?.path.split("/")[0] ?? ""),
      );
  } catch (error) {
    if (error instanceof WriteError) report.failures.push(describeWriteFailure(error));
    else report.cancelled = true;
  }
  return report;
}

/** Notes why `work` failed. Only a cancellation or a failed write gets past. */
async function reporting(shared: Shared, name: string, work: () => Promise<void>): Promise<void> {
  const { report, batches, signal } = shared;
  const taken = (): number =>
    Object.values(report.others).reduce(
      (sum, count) => sum + count,
      report.chats.added + report.chats.updated + report.chats.unchanged,
    );
  const before = taken();
  try {
    await work();
    await batches.flush();
  } catch (error) {
    if (error instanceof WriteError || signal.aborted) throw error;
    await batches.flush();
    const cause = messageOf(error).replace(/\.$/, "");
    if (error instanceof ImportError) report.failures.push(`${name}: ${error.message}`);
    else if (taken() === before)
      report.failures.push(`${name} could not be read: ${cause}. Nothing was taken from it.`);
    else
      report.failures.push(
        `${name} was read only in part: ${cause}. The whole chats before the break were kept. Export it again to add the rest.`,
      );
  }
}

async function importArchive(
  shared: Shared,
  archive: Archive,
  kind: "zip" | "inner" | "loose",
  name: string,
): Promise<void> {
  const { members, truncated } = archive;
  const broken = new Error("it breaks off before its end");
  const records = await findRecords(members);
  if (records) {
    await restoreBackup(jobFor(shared, members, [records]), members, records);
    if (truncated) throw broken;
    return;
  }

  const skills = members.some((member) => CONVERSATIONS.test(baseName(member)))
    ? []
    : await skillsAmong(members, kind === "loose");
  if (skills.length > 0) {
    if (truncated) throw broken;
    return importSkills(shared, skills, name);
  }

  const isExport = kind !== "loose" || members.some((member) => ACCOUNT.test(baseName(member)));
  const whole = isExport && members.some((member) => CONVERSATIONS.test(baseName(member)));
  const sources =
    kind === "loose" && members.length === 1 ? [...members] : await sourcesAmong(members, whole);
  const used = new Set(members.length === 1 ? members : []);
  const job = jobFor(shared, members, sources, used);
  const failuresBefore = shared.report.failures.length;
  let found = false;
  for (const member of sources)
    await reporting(shared, member.path, async () => {
      used.add(member);
      const read = (await isOwnPage(member)) ? importOwnPage : importJson;
      if (await read(job, member)) found = true;
      else if (
        !isExport ||
        (kind === "loose" && members.length === 1) ||
        CONVERSATIONS.test(baseName(member))
      )
        throw new Error(member.size <= EMPTY_BYTES ? "it is empty" : UNKNOWN);
      else used.delete(member);
    });
  if (found)
    for (const member of members.filter((each) => !used.has(each) && each.size > EMPTY_BYTES))
      noteLeft(shared.report, "Files that no imported chat uses", member.path);

  // OpenAI's privacy portal wraps the usual export in another ZIP.
  if (!found && kind === "zip")
    for (const member of members.filter(({ path }) => /conversations.*\.zip$/i.test(path))) {
      const inner = await blobOf(member, LIMITS.importFileBytes);
      if (!inner) throw broken;
      await importArchive(shared, await openZip(inner), "inner", name);
      found = true;
    }
  if (shared.report.failures.length > failuresBefore) return;
  if (truncated) throw broken;
  if (!found) throw new Error(UNKNOWN);
}

async function importSkills(
  { store, report, batches, signal, advance }: Shared,
  skills: readonly FoundSkill[],
  origin: string,
): Promise<void> {
  for (const [index, found] of skills.entries()) {
    signal.throwIfAborted();
    await batches.after(async () => {
      const skill = await importSkill(store, found, origin);
      if (!skill.ok) return void report.failures.push(`${found.label}: ${skill.error}.`);
      const { id, name, warnings } = skill.value;
      if (id) report.others.skills = (report.others.skills ?? 0) + 1;
      for (const note of id ? warnings : ["It was already there."])
        noteOnce(report, `The skill ${name}: ${note}`);
    });
    advance((index + 1) / skills.length);
  }
}

/**
 * The members to read, projects before their chats. An account's `whole` export has other JSON too,
 * some of which only looks like conversations.
 */
async function sourcesAmong(members: readonly Member[], whole: boolean): Promise<Member[]> {
  const sources: Member[] = [];
  for (const member of members) {
    const name = baseName(member);
    const isSource = whole
      ? CONVERSATIONS.test(name) || PROJECTS.test(member.path)
      : /\.(?:jsonl?|ndjson)$/i.test(name) ||
        (/\.html?$/i.test(name) && (await isOwnPage(member))) ||
        (!/\.\w{2,4}$/.test(name) && (await isFromAiStudio(member)));
    if (isSource) sources.push(member);
  }
  const rank = ({ path }: Member): number => (PROJECTS.test(path) ? 0 : 1);
  return sources.sort(
    (a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path, "en", { numeric: true }),
  );
}

/** Google Drive holds those files under their titles, with no extension. */
async function isFromAiStudio(member: Member): Promise<boolean> {
  try {
    for await (const chunk of member.chunks())
      return /^\s*\{\s*"runSettings"/.test(new TextDecoder().decode(chunk.subarray(0, 100)));
  } catch {
    // The report lists it among the files that were not used.
  }
  return false;
}

function jobFor(
  shared: Shared,
  members: readonly Member[],
  sources: readonly Member[],
  used = new Set<Member>(),
): Job {
  const total = sources.reduce((sum, { size }) => sum + size, 1);
  let done = 0;
  async function* counted(member: Member): AsyncGenerator<Uint8Array> {
    let size = 0;
    for await (const chunk of member.chunks()) {
      shared.signal.throwIfAborted();
      size += chunk.length;
      if (size > LIMITS.importFileBytes) throw tooLarge();
      done += chunk.length;
      shared.advance(Math.min(1, done / total));
      yield chunk;
    }
  }

  // ChatGPT names a file `file-ID-name.png` or `file_ID.dat`, Grok `ID/content`, and a backup by its hash.
  const idOf = (member: Member): string | undefined =>
    /([^/]+)\/content$/.exec(member.path)?.[1] ??
    /^file[-_][^-_.#]+|^[^.]*/.exec(baseName(member))?.[0];
  const byId = new Map(
    members.flatMap((member) => [
      [baseName(member), member],
      [idOf(member), member],
    ]),
  );
  return {
    ...shared,
    read: (member) =>
      textOfStream(counted(member), (words) => noteOnce(shared.report, `${member.path} ${words}`)),
    attachment(id) {
      const member = byId.get(id);
      if (member) used.add(member);
      return member;
    },
  };
}

function tooLarge(advice = ""): Error {
  const limit = formatBytes(LIMITS.importFileBytes);
  return new Error(`it is over the limit of ${limit} for one file${advice}`);
}

function describeWriteFailure({ cause }: WriteError): string {
  const full = /quota/i.test(`${cause instanceof Error ? cause.name : ""} ${messageOf(cause)}`);
  const why = full
    ? "The browser's storage is full"
    : `The browser could not store it (${messageOf(cause)})`;
  return `${why}, so the import stopped. No chat was left half written. ${full ? "Free some space" : "Reload the page"}, then import the file again to add the rest.`;
}
