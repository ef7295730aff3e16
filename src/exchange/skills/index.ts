export { exportSkill } from "./export-skill";
export { readSkillText, textIn } from "./skill-text";
export { skillsFromAddress, skillsFromFiles, type SkillsReport } from "./sources";
export { type DraftProblem, pathInSkill, type SkillDraft, writeSkill } from "./write-skill";
