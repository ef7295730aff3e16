export type { Sandboxes } from "./contract";
export { createHostFrame } from "./host-frame";
export { leadsToApp, reachableOrigins } from "./policy";
export { hasScripts, previewPage } from "./preview-page";
export { createScrub } from "./scrub";
