import {
  BUILTIN_OWNER,
  callsOf,
  type FilePart,
  isReadable,
  LIMITS,
  type Skill,
  toolRef,
  type ToolRef,
} from "../../domain";
import { isObject, parseJson } from "../../lib";
import {
  SKILL_FILE,
  skillFilesIn,
  skillHome,
  skillNamed,
  skillsInUse,
  storeFile,
} from "../../library";
import type { ModelInfo } from "../../providers";
import type { Store } from "../../store";

import { estimateTextTokens } from "../context/context";
import { withSection } from "../context/system-prompt";
import type { Extension } from "../loop/seams";

const USE_SKILL = toolRef(BUILTIN_OWNER, "use_skill");
const READ_FILE = toolRef(BUILTIN_OWNER, "read_file");

const HEADING =
  "Skills: instructions for certain kinds of task. If one fits the task, load it with use_skill before you start.";

/** The descriptions are cut to the first of these lengths at which the list fits. */
const DESCRIPTION_CHARS = [2048, 1024, 500, 250, 120, 60, 0];

/** What skills that are on add to every chat's tools. */
export async function skillTools(store: Store, model: ModelInfo | undefined): Promise<ToolRef[]> {
  const skills = model?.tools === false ? [] : await skillsInUse(store.read);
  if (skills.length === 0) return [];
  return skills.some(({ files }) => files.length > 0) ? [USE_SKILL, READ_FILE] : [USE_SKILL];
}

/** The files of the skills that were loaded on the way to the message, as they are now. No chat stores them. */
export async function skillFiles(store: Store, messageId: string): Promise<FilePart[]> {
  const skills = await skillsInUse(store.read);
  if (skills.length === 0) return [];
  const calls = (await store.read.branch(messageId))
    .filter(isReadable)
    .flatMap(({ parts }) => callsOf(parts));
  const loaded = calls.flatMap(({ tool, result, withheld, args }) => {
    const given = tool === USE_SKILL && result?.ok && !withheld && parseJson(args);
    return (isObject(given) && skillNamed(skills, String(given.name))) || [];
  });
  const files: FilePart[] = [];
  for (const skill of new Set(loaded)) {
    const home = skillHome(skill);
    const own = await storeFile(store, `${home}/${SKILL_FILE}`, new Blob([skill.text]));
    files.push(own, ...skillFilesIn(home, skill));
  }
  return files;
}

/** Lists the skills' names and descriptions in each request that can load one. */
export const chatSkills: Extension = {
  async beforeRequest({ purpose, request }, { store, models }) {
    if (purpose !== "answer" || !request.tools.some(({ name }) => name === "use_skill")) return;
    const skills = await skillsInUse(store.read);
    if (skills.length === 0) return;
    const windowTokens = (await models.info(request.model))?.contextTokens ?? Infinity;
    const budget = Math.min(LIMITS.skillListTokens, windowTokens / 10);
    const chars = DESCRIPTION_CHARS.find(
      (most) => estimateTextTokens(listOf(skills, most)) <= budget,
    );
    return { request: withSection(request, listOf(skills, chars ?? 0)) };
  },
};

function listOf(skills: readonly Skill[], mostChars: number): string {
  const lines = skills.map(({ name, description }) => {
    const words = description.replace(/\s+/g, " ");
    const start = words.slice(0, mostChars).replace(/[\ud800-\udbff]$/, "");
    return `- ${name}${start && `: ${start}${start === words ? "" : "…"}`}`;
  });
  return [HEADING, ...lines].join("\n");
}
