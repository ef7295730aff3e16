export { findTables, type FoundTable } from "./find-tables";
export type { Merge } from "./lines";
export { EXACT_CSV, tableNameOf } from "./names";
