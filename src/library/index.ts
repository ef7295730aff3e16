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
