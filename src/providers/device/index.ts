export { isOfferOf, type Offer, OFFERS, suggestedFor } from "./catalogue";
export type { Arrival, Device, Transfer } from "./device";
export { type Hardware, readHardware } from "./hardware";
export { deviceFor } from "./provider";
export {
  bytesOf,
  contextOf,
  contextSizes,
  type DeviceModel,
  deviceModels,
  refOf,
} from "./stored-models";
