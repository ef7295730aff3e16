export {
  type Ability,
  DEMO_MODEL,
  type ModelInfo,
  type ModelRequest,
  type Models,
  type RequestCall,
  type RequestFile,
  type RequestImage,
  type StreamEvent,
  type StreamFunction,
  type Turn,
} from "./contract";
export { DEVICE, deviceFor, isOnDevice } from "./device/provider";
export {
  BROWSER,
  dictationChoice,
  embeddingChoice,
  imageChoice,
  imageModel,
  mediaProviders,
  modelsFor,
  OFF,
  type Purpose,
  speechChoice,
  speechVoice,
} from "./media/choices";
export type { Media } from "./media/media";
export {
  availableModels,
  fetchModels,
  refreshModels,
  refreshStaleModels,
} from "./models/model-list";
export {
  chatModels,
  favouriteModels,
  type ListedModel,
  modelInfo,
  modelList,
  recentModels,
  type Refusal,
  refusals,
  rememberModels,
} from "./models/model-settings";
export { createModels } from "./models/models";
export { forgetRefusal, standingRefusals } from "./models/refusals";
export { ask, question } from "./requests/ask";
export { addToReply, emptyReply } from "./requests/reply";
export { RESERVED_FIELDS } from "./requests/request-body";
export { addressExample, resolveBaseUrl } from "./setup/address";
export {
  type Connection,
  connectionTo,
  type Credentials,
  readCredentials,
  vaultIds,
} from "./setup/connection";
export { localAddresses, lookFor, SOUGHT_PRESETS } from "./setup/local-servers";
export { beginSignIn, finishSignIn } from "./setup/openrouter-sign-in";
export {
  chooseDefaultModel,
  deleteProvider,
  newProviderId,
  providerFrom,
  saveProvider,
  setEnabled,
  setModelParams,
} from "./setup/provider-edits";
export {
  enabledProviders,
  listProviders,
  type Provider,
  type ProviderSources,
} from "./setup/provider-list";
export { type ConnectionTest, keyRefusal, noModels, testConnection } from "./setup/test-connection";
