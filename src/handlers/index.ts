export { callHandler } from "./call-handler";
export type { Author, HandlerMatch, Handlers } from "./contract";
export type { Handler } from "./handler";
export {
  activeSets,
  activeYaml,
  type HandlerDraft,
  handlerDraft,
  joinYaml,
  removeHandlers,
  saveHandlers,
  switchOnHandlers,
} from "./handler-sets";
export { createMatcher, type Finding } from "./matcher";
export { requestFor } from "./request";

export { secretNames, storedSecretNames } from "./secrets";
export { readHandlers, type Reading } from "./yaml/read-handlers";
export type { YamlProblem } from "./yaml/yaml-source";
