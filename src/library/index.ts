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
export { saveWordings, type Wording } from "./versions";
