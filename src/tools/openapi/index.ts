export type { Api, Operation } from "./api";
export { fetchApi, readApiFile } from "./load";
export { writeModule } from "./write-module";
