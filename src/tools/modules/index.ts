export { compileAndEvaluate, compileStored } from "./compile-module";
export { grant, revoke } from "./grants";
export { followLinkedFiles, linkedFiles, setLink } from "./linked-files";
export { fetchModule, gistAddress, moduleAddress, readModuleFile } from "./remote-module";
export { runTool } from "./run-tool";
export { findClashes, saveModule } from "./save-module";
