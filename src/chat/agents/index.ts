export {
  agentAccess,
  agentToken,
  offerPrompts,
  offerTool,
  renewAgentToken,
  stopAgentCalls,
  switchAgents,
} from "./access";
export { agentConfiguration, readAgentSetup } from "./configuration";
