import { LIMITS, workspacePath } from "../../domain";
import { decodeText, fail, formatBytes, ok, type Result } from "../../lib";
import { addSkill, SKILL_FILE, splitSkillText, storeFiles } from "../../library";
import type { Store } from "../../store";

import { baseName, blobOf, type Member } from "../import/archive";
import { readSkillText } from "./skill-text";

/** A browser numbers a second download of the same name. */
const SKILL_NAME = /^skill(?: ?\(\d+\))?\.md$/i;
/** Version control, dependencies, caches, a system's litter, and secrets. */
const LITTER =
  /(?:^|\/)(?:\.git|node_modules|__pycache__|\.venv|__MACOSX|\.DS_Store|Thumbs\.db|desktop\.ini|\.env|\._[^/]*)(?:\/|$)/i;

/** A skill among some files, not read yet. */
export interface FoundSkill {
  /** Its folder's path, or else its file's name. */
  label: string;
  /** The name of its folder, if that is known. */
  folder: string;
  main: Member;
  /** By their paths within the folder. */
  others: Member[];
}

export function isSkillFile(path: string): boolean {
  return SKILL_NAME.test(baseName({ path }));
}

/** Each folder with a `SKILL.md` is a skill. One within another is part of that. */
export function findSkills(given: readonly Member[]): FoundSkill[] {
  const members = given
    .map((member) => ({ ...member, path: member.path.replaceAll("\\", "/") }))
    .filter(({ path }) => !LITTER.test(path));
  const mains = members.filter(({ path }) => isSkillFile(path));
  const homeOf = ({ path }: Member): string => path.slice(0, path.lastIndexOf("/") + 1);
  const homes = new Set(mains.map(homeOf));
  const outermost = ({ path }: Member): string | undefined =>
    ["", ...Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1))].find(
      (folder) => homes.has(folder),
    );
  const contents = new Map([...homes].map((home): [string, Member[]] => [home, []]));
  const tops = new Set(mains.filter((main) => outermost(main) === homeOf(main)));
  for (const member of members) {
    const home = outermost(member);
    if (home !== undefined && !tops.has(member))
      contents.get(home)?.push({ ...member, path: member.path.slice(home.length) });
  }
  return [...tops].map((main) => {
    const home = homeOf(main);
    const folder = home.split("/").at(-2) ?? "";
    return {
      label: home.slice(0, -1) || main.path,
      folder,
      main,
      others: contents.get(home) ?? [],
    };
  });
}

/** Where files were `chosen` one by one, a skill may have been saved under another name, such as `pdf.md`. */
export async function skillsAmong(
  members: readonly Member[],
  chosen: boolean,
): Promise<FoundSkill[]> {
  const found = findSkills(members);
  if (found.length > 0 || !chosen) return found;
  for (const main of members) {
    const blob =
      /\.(?:md|markdown|txt)$/i.test(main.path) && (await blobOf(main, LIMITS.skillBytes));
    const { matter = "" } = splitSkillText(blob ? decodeText(await bytesOf(blob)) : "");
    if (/^name\s*:/m.test(matter) && /^description\s*:/m.test(matter))
      found.push({ label: main.path, folder: "", main, others: [] });
  }
  return found;
}

export interface ImportedSkill {
  name: string;
  /** False if the very same skill was here already. */
  id: string | false;
  warnings: string[];
}

export const TOO_LARGE = `It is over the limit of ${formatBytes(LIMITS.skillBytes)} for a skill`;

/** Stores the skill, switched off. A refusal gives the cause, with no full stop, and stores nothing. */
export async function importSkill(
  store: Store,
  { main, others, folder }: FoundSkill,
  origin: string,
): Promise<Result<ImportedSkill>> {
  const all = [main, ...others];
  if (all.reduce((sum, { size }) => sum + size, 0) > LIMITS.skillBytes) return fail(TOO_LARGE);
  if (all.length > LIMITS.skillFiles)
    return fail(`It has more than the limit of ${LIMITS.skillFiles.toLocaleString("en")} files`);
  const stray = others.find(({ path }) => workspacePath(path) !== path);
  if (stray) return fail(`“${stray.path.slice(0, 100)}” is not a path within its folder`);

  const contents: { name: string; content: Blob }[] = [];
  let room = LIMITS.skillBytes;
  for (const member of all) {
    const content = await blobOf(member, room);
    if (!content) return fail(`“${member.path}” could not be read whole`);
    room -= content.size;
    contents.push({ name: member === main ? SKILL_FILE : member.path, content });
  }
  const text = textOfSkill(await bytesOf(contents[0]?.content ?? new Blob()));
  if (!text.ok) return text;

  const { name, description, warnings } = readSkillText(text.value, folder);
  if (folder && folder.normalize("NFKC") !== name.normalize("NFKC"))
    warnings.push(`Its folder is called “${folder}”, and the format wants the skill's name there.`);
  const [original, ...files] = await storeFiles(store, contents);
  const fields = { text: text.value, name, description, original, files, origin };
  return ok({ name, warnings, id: await addSkill(store, fields) });
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  return new Uint8Array(await blob.arrayBuffer());
}

function textOfSkill(bytes: Uint8Array): Result<string> {
  const text = decodeText(bytes).replace(/\r\n?/g, "\n").replace(/\cZ$/, "");
  if (!text.trim()) return fail(`Its ${SKILL_FILE} is empty`);
  if (text.includes("\0")) return fail(`Its ${SKILL_FILE} is not text`);
  if (/^\s*<(?:!doctype|html)/i.test(text.slice(0, 1000)))
    return fail(`That is a web page, and not the raw ${SKILL_FILE}`);
  return ok(text);
}
