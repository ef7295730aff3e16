export { API_REFERENCE, type ApiEntry } from "./api-reference";
export { checkArguments } from "./arguments/check-arguments";
export { AUTHORING_PROMPT, authoringRequest, DESCRIBE_TASK, moduleIn } from "./authoring";
export { storeAutoRun } from "./auto-run";
export { drawChart, type Drawing } from "./builtins/chart";
export { consoleFor, languageOfConsole } from "./builtins/languages";
export {
  packageHosts,
  type PackageQuestion,
  packageQuestionSchema,
  wheelCache,
} from "./builtins/python/wheel-cache";
export type {
  CallProgress,
  Question,
  RunContext,
  RunResult,
  Situation,
  Toolbox,
  ToolInfo,
} from "./contract";
export { namesFound } from "./finding";
export { promptDraft, resourceFile } from "./mcp/content";
export type { Challenge, Elicitation, Reply, Resource, SignInQuestion } from "./mcp/contract";
export { formOf, serverIdOf, type ServerForm } from "./mcp/endpoint";
export { defaultsOf, fieldsOf, type FormField, type FormValue, readForm } from "./mcp/form-fields";
export { addPasted, idFor, isPastedJson, type PastedServer, readPasted } from "./mcp/pasted";
export { signedInAt, signOut } from "./mcp/sign-in/grant";
export { removeServer, saveServer, switchServer } from "./mcp/servers";
export {
  isNothing,
  joined,
  NO_PERMISSIONS,
  rightsOf,
  SECRET_NAME,
  SECRET_PREFIX,
  without,
} from "./permissions";
export { cellText, toCsv } from "./table-text";
export { type CallWorkspace, openWorkspace } from "./workspace";
export type { AppHost, AppRequest } from "./mcp/apps/contract";
export { isVisibleTo } from "./mcp/apps/view";
