export { withLineEndsOf } from "./differences";
export type { Documents } from "./documents";
export {
  acceptProposals,
  keepStrayTyping,
  rejectProposals,
  restoreText,
  strayTyping,
  withinDocumentLimit,
} from "./editing";
export { listProposals, placeOf, type Proposal, propose, stretchAt } from "./proposals";
export { documentRecords } from "./records";
export type { DocumentSession } from "./session";
