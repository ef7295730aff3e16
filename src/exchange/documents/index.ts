export { importDocument } from "./import-document";
