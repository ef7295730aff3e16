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
export { formOf, type ServerForm } from "./mcp/endpoint";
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
export { type CallWorkspace, openWorkspace, storeFile } from "./workspace";
