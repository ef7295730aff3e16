export { createTypeClient, type TypeClient } from "./type-client";
export type { Explanation, Signature } from "./type-service";
export { default as WHITTLE_TYPES } from "./whittle.d.ts?raw";
