import { LIMITS, type Skill } from "../../../domain";
import {
  SKILL_FILE,
  skillFilesIn,
  skillHome,
  skillNamed,
  skillsInUse,
  splitSkillText,
} from "../../../library";
import { type Builtin, takes } from "../builtin";

const LISTED_NAMES = 100;
/** Room for the list of files. */
const BODY_CHARS = LIMITS.toolResultModelChars - 20_000;

export const useSkill: Builtin = {
  name: "use_skill",
  description:
    "Loads the instructions and files of a skill that the system prompt lists. Call it before a " +
    "task that the skill's description fits.",
  parameters: takes({ name: { type: "string" } }),
  // It reads only what the user has seen and switched on.
  automatic: true,
  usesFiles: true,
  sandboxed: false,
  isOffered: async ({ store }) => (await skillsInUse(store.read)).length > 0,
  async run({ name }, _, { store }) {
    const skills = await skillsInUse(store.read);
    const skill = skillNamed(skills, String(name));
    if (skill) return { ok: true, text: instructionsOf(skill) };
    const names = skills.slice(0, LISTED_NAMES).map((other) => other.name);
    return {
      ok: false,
      text: `There is no skill named ${JSON.stringify(name)}. Skills: ${names.join(", ") || "none"}.`,
    };
  },
};

function instructionsOf(skill: Skill): string {
  const { body } = splitSkillText(skill.text);
  const home = skillHome(skill);
  const paths = skillFilesIn(home, skill).map(({ name }) => name);
  const has = (ending: string): boolean => paths.some((path) => path.endsWith(ending));
  const unlisted = paths.length - LISTED_NAMES;
  const notes = [
    body.length > BODY_CHARS && `Only the start is shown. Read on in ${home}/${SKILL_FILE}.`,
    paths.length > 0 &&
      `The skill's files are now among the chat's. The paths in it are relative to ${home}/. Read a file only when you need it.`,
    ...paths.slice(0, LISTED_NAMES).map((path) => `- ${path}`),
    unlisted > 0 && `- and ${unlisted} more`,
    // Skills are written for a machine with a shell and interpreters.
    has(".py") &&
      'There is no `python` command. In run_python, add a script\'s folder to sys.path, set sys.argv, and call runpy.run_path(PATH, run_name="__main__").',
    has(".sh") && "In run_bash, run a shell script with `bash PATH`.",
  ];
  return [
    body.slice(0, BODY_CHARS) || "(It has no instructions.)",
    notes.filter(Boolean).join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n---\n");
}
