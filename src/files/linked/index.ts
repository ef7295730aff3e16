export { folderOfProject, type LinkedFolder, linkFolder } from "./links";
export { type Listing, listLinked } from "./listing";
export {
  describeWrite,
  type FolderChange,
  folderQuestionSchema,
  makeWrite,
  type Write,
} from "./writing";
