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
  addProjectFile,
  changeProject,
  createProject,
  MOST_PROJECT_FILES,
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
export { saveWordings, type Wording } from "./versions";
