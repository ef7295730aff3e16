export { compileInBackground } from "./compile-in-background";
export {
  type Compilation,
  type CompiledModule,
  describeFailure,
  failureAt,
  type Problem,
} from "./compiled";
