export { asMarkdown, frontMatterOf } from "./documents/as-markdown";
export {
  changeDocument,
  documentFileName,
  documentsOfChat,
  languageOfText,
  listedDocuments,
  setInChat,
} from "./documents/filing";
export {
  addMemory,
  editMemory,
  listedMemories,
  memoriesFor,
  memoryHandle,
  memoryIsOn,
  memoryLine,
  rememberedText,
  switchMemories,
} from "./memories";
export {
  addProjectFiles,
  changeProject,
  createProject,
  projectFilesProblem,
  removeProjectFile,
} from "./projects";
export {
  lengthProblem,
  offeredDefaultPrompt,
  savePrompt,
  settleOfferedPrompt,
  setupOf,
  typeDefaultPrompt,
} from "./prompts";
export {
  addSkill,
  saveSkill,
  SKILL_FILE,
  skillFilesIn,
  skillFolder,
  skillHome,
  skillNamed,
  skillsInUse,
  splitSkillText,
  switchSkill,
} from "./skills";
export { storeFile, storeFiles } from "./stored-files";
export { saveWordings, type Wording } from "./versions";
