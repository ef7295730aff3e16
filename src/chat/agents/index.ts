export {
  agentAccess,
  agentToken,
  offerPrompts,
  offerTool,
  renewAgentToken,
  switchAgents,
} from "./access";
export { agentConfiguration, readAgentSetup } from "./configuration";
