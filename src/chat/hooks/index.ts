export {
  type ActionOutcome,
  type ActionTarget,
  offeredActions,
  type OfferedAction,
  performAction,
} from "./module-actions";
