import { type FilePart, freePath, listedByName, type Skill, workspacePath } from "../domain";
import { newId } from "../lib";
import type { Reader, Store } from "../store";
import { keepWordings } from "./versions";

export const SKILL_FILE = "SKILL.md";

/** The YAML between the rules at the top of a `SKILL.md`, if it has any, and the Markdown after them. */
export function splitSkillText(text: string): { matter: string | undefined; body: string } {
  const lines = text.replace(/\r\n?/g, "\n");
  const opening = /^\s*---[ \t]*\n/.exec(lines)?.[0];
  const rest = lines.slice(opening?.length);
  const closing = opening && /^---[ \t]*$/m.exec(rest);
  if (!closing) return { matter: undefined, body: lines.trim() };
  return {
    matter: rest.slice(0, closing.index),
    body: rest.slice(closing.index + closing[0].length).trim(),
  };
}

/** The skills that a model is told of, by name. Of two with one name, the later counts. */
export async function skillsInUse(read: Reader): Promise<Skill[]> {
  const on = (await read.all("skills"))
    .filter(({ isOn, trashedAt }) => isOn && trashedAt === undefined)
    .sort((a, b) => a.updatedAt - b.updatedAt);
  return listedByName([...new Map(on.map((skill) => [skill.name, skill])).values()]);
}

/** Models are loose with letter case, and some put a slash first, as in a command. */
export function skillNamed(skills: readonly Skill[], asked: string): Skill | undefined {
  const loose = asked.trim().replace(/^\//, "").toLowerCase();
  return (
    skills.find(({ name }) => name === asked) ??
    skills.find(({ name }) => name.toLowerCase() === loose)
  );
}

/** The name of a skill's folder. It is the skill's own, if that keeps to the format. */
export function skillFolder({ name }: Pick<Skill, "name">): string {
  return name.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-").slice(0, 100) || "skill";
}

/** The skill's files, each at a path of its own below `folder`. A merge can leave two with one name. */
export function skillFilesIn(folder: string, { files }: Pick<Skill, "files">): FilePart[] {
  const taken = new Set([SKILL_FILE]);
  return files.map((file) => {
    const path = freePath(workspacePath(file.name) ?? "file", (name) => taken.has(name));
    taken.add(path);
    return { ...file, name: `${folder}/${path}` };
  });
}

/** Where a skill's files are in the workspace of a chat that has loaded it. */
export function skillHome(skill: Pick<Skill, "name">): string {
  return `skills/${skillFolder(skill)}`;
}

/** Switching one on switches off any other of its name. Resolves to whether there was one. */
export function switchSkill(store: Store, id: string, isOn: boolean): Promise<boolean> {
  return store.write(async (tx) => {
    const skill = await tx.update("skills", id, { isOn });
    const rivals = (await tx.all("skills")).filter(
      (other) => isOn && other.isOn && other.id !== id && other.name === skill?.name,
    );
    for (const rival of rivals) await tx.update("skills", rival.id, { isOn: false });
    return rivals.some(({ trashedAt }) => trashedAt === undefined);
  });
}

/** Stores what the user wrote. A new skill is on, since they have seen all of it. */
export function saveSkill(
  store: Store,
  { id, ...fields }: Pick<Skill, "id" | "text" | "name" | "description" | "files">,
): Promise<void> {
  return store.write(async (tx) => {
    const before = await tx.get("skills", id);
    if (!before) return void (await tx.put("skills", { id, ...fields, isOn: true }));
    const isSame = before.text === fields.text;
    if (!isSame) await keepWordings(tx, id, [{ text: before.text }]);
    await tx.update("skills", id, { ...fields, original: isSame ? before.original : undefined });
  });
}

/** Stores a skill from outside, switched off and beside any of its name. Resolves to its id, or to false if the very same is here already. */
export function addSkill(
  store: Store,
  skill: Pick<Skill, "text" | "name" | "description" | "original" | "files" | "origin">,
): Promise<string | false> {
  const contentOf = ({ files }: Pick<Skill, "files">): string =>
    JSON.stringify(files.map(({ name, fileId }) => [name, fileId]).sort());
  return store.write(async (tx) => {
    const isHere = listedByName(await tx.all("skills")).some(
      (other) => other.text === skill.text && contentOf(other) === contentOf(skill),
    );
    return !isHere && (await tx.put("skills", { ...skill, id: newId(), isOn: false })).id;
  });
}
