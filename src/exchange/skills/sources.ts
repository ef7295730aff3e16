import * as z from "zod/mini";
import { LIMITS } from "../../domain";
import { fail, messageOf, ok, parseJson, parseWebAddress, type Result } from "../../lib";
import { SKILL_FILE } from "../../library";
import type { Store } from "../../store";
import { fetchPublicFile } from "../../tools/modules";
import { fileMember, isZip, type Member, openZip } from "../import/archive";
import {
  findSkills,
  type FoundSkill,
  type ImportedSkill,
  importSkill,
  isSkillFile,
  skillsAmong,
  TOO_LARGE,
} from "./import-skills";

export interface SkillsReport {
  skills: ImportedSkill[];
  /** Sentences that name what could not be taken, and why. */
  failures: string[];
}

const NO_SKILL = `There is no ${SKILL_FILE} in it`;

/** Takes the skills in files that the user chose: ZIPs, single files, or those of a folder. */
export async function skillsFromFiles(store: Store, files: readonly File[]): Promise<SkillsReport> {
  const report: SkillsReport = { skills: [], failures: [] };
  const loose: Member[] = [];
  for (const file of files) {
    const path = file.webkitRelativePath || file.name;
    if (path.includes("/") || !(await isZip(file))) loose.push(fileMember(path, file));
    else await take(store, report, file.name, await skillsInZip(file));
  }
  if (loose[0]) {
    const found = await skillsAmong(loose, true);
    await take(store, report, loose[0].path.split("/")[0] ?? "", ok(found));
  }
  return report;
}

/** Takes the skills at an address: a `SKILL.md`, a ZIP, or a repository or a folder on GitHub. */
export async function skillsFromAddress(store: Store, typed: string): Promise<SkillsReport> {
  const report: SkillsReport = { skills: [], failures: [] };
  const url = parseWebAddress(typed);
  if (!url) report.failures.push("That is not a web address. Enter one that starts with https://.");
  else await take(store, report, url.origin + url.pathname, await skillsAt(url));
  return report;
}

async function take(
  store: Store,
  report: SkillsReport,
  origin: string,
  found: Result<FoundSkill[]>,
): Promise<void> {
  const refuse = (what: string, why: string): number =>
    report.failures.push(`${what}: ${why.replace(/\.$/, "")}.`);
  if (!found.ok) return void refuse(origin, found.error);
  if (found.value.length === 0) refuse(origin, NO_SKILL);
  for (const skill of found.value) {
    const imported = await importSkill(store, skill, origin);
    if (imported.ok) report.skills.push(imported.value);
    else refuse(skill.label, imported.error);
  }
}

async function skillsInZip(zip: Blob): Promise<Result<FoundSkill[]>> {
  try {
    const { members, truncated } = await openZip(zip);
    return truncated ? fail("The ZIP breaks off before its end") : ok(findSkills(members));
  } catch (error) {
    return fail(messageOf(error).replace(/^it/, "It"));
  }
}

function download(address: string): Promise<Result<Blob>> {
  return fetchPublicFile(address, LIMITS.skillBytes, {
    tooLarge: TOO_LARGE,
    withoutCors: "Download it, and import the file.",
  });
}

async function skillsAt(url: URL): Promise<Result<FoundSkill[]>> {
  const [, owner, name, kind = "tree", ref = "HEAD", ...path] = url.pathname
    .replace(/\/$/, "")
    .split("/");
  let address = url.href;
  if (url.host === "github.com" && owner && name) {
    const repository = `${owner}/${name.replace(/\.git$/, "")}`;
    if (kind === "tree") return skillsOnGitHub(repository, ref, path);
    if (kind === "blob" || kind === "raw") {
      if (isSkillFile(url.pathname)) return skillsOnGitHub(repository, ref, path.slice(0, -1));
      address = `https://raw.githubusercontent.com/${repository}/${ref}/${path.join("/")}`;
    }
  }
  const fetched = await download(address);
  if (!fetched.ok) return fetched;
  const file = fetched.value;
  if (await isZip(file)) return skillsInZip(file);
  const main = fileMember(isSkillFile(url.pathname) ? SKILL_FILE : `${url.host}.md`, file);
  const found = await skillsAmong([main], true);
  return found.length > 0 ? ok(found) : fail(`That is neither a raw ${SKILL_FILE} nor a ZIP`);
}

const treeSchema = z.object({
  truncated: z.optional(z.boolean()),
  tree: z.array(
    z.object({
      path: z.string(),
      type: z.string(),
      mode: z.string(),
      size: z.optional(z.number()),
    }),
  ),
});
const LINK_MODE = "120000";

/** GitHub's ZIPs cannot be read from another site. Its list of files and the raw files can. */
async function skillsOnGitHub(
  repository: string,
  ref: string,
  steps: readonly string[],
): Promise<Result<FoundSkill[]>> {
  const listing = await download(
    `https://api.github.com/repos/${repository}/git/trees/${ref}?recursive=1`,
  );
  if (!listing.ok) return listing;
  const { tree, truncated } =
    treeSchema.safeParse(parseJson(await listing.value.text())).data ?? {};
  if (!tree || truncated)
    return fail("GitHub did not list all of its files. Download it as a ZIP, and import that");

  const folder = steps.map((step) => `${step}/`).join("");
  const members = tree.flatMap(({ path, type, mode, size = 0 }): Member[] => {
    const encoded = path.split("/").map(encodeURIComponent).join("/");
    if (type !== "blob" || mode === LINK_MODE || !encoded.startsWith(folder)) return [];
    async function* chunks(): ReturnType<Member["chunks"]> {
      const file = await download(
        `https://raw.githubusercontent.com/${repository}/${ref}/${encoded}`,
      );
      if (!file.ok) throw new Error(file.error);
      yield* fileMember(path, file.value).chunks();
    }
    return [{ path, size, chunks }];
  });
  return ok(findSkills(members));
}
