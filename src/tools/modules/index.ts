export { compileAndEvaluate, compileStored } from "./compile-module";
export { dropRights, grant, revoke } from "./grants";
export { followLinkedFiles, linkedFiles, setLink } from "./linked-files";
export {
  fetchModule,
  fetchPublicFile,
  gistAddress,
  moduleAddress,
  readModuleFile,
} from "./remote-module";
export { runTool } from "./run-tool";
export { findClashes, saveModule } from "./save-module";
export { extendingModules, isOnIn, place, reorder } from "./placement";
export { planSave } from "./model-written";
export {
  actionsOf,
  type Changes,
  type HookName,
  runAction,
  runHook,
  warmHooks,
} from "./run-extras";
