export { documentRecords } from "./records";
