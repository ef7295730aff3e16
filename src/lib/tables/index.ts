export { findTables, type FoundTable } from "./find-tables";
export { EXACT_CSV, tableNameOf } from "./names";
