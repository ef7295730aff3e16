export { compileInBackground } from "./compile-in-background";
export {
  type Compilation,
  type CompiledModule,
  describeFailure,
  failureAt,
  type ModuleAction,
  type Problem,
} from "./compiled";
