export { keepShare } from "./adopt";
export type { Share, ShareFailure } from "./bundle";
export { type Choices, EVERYTHING, gather, narrow, type Subject, toBundle } from "./gather";
export { fetchGist } from "./gist";
export { KEY_PATTERN, spotKeys } from "./key-spotting";
export { type Carrier, fragmentIn, openFile, openFragment, toFile, toLink } from "./link";
export { outcomeOf, speakerOf, stepToMarkdown, toMarkdown, writtenParts } from "./transcript";
export {
  LINK_FOLDER,
  type LinkHosts,
  type LinkStorage,
  linkStorage,
  makeShortLink,
  setLinkStorage,
  type ShortLink,
  shortLinks,
  updateShortLink,
  withdrawShortLink,
} from "./hosted-links";
export { toPageTag } from "./in-page";
export { cleanBase, type LinkBase, ownShareBase, readLinkBase } from "./link-base";
export { outlineOf, packMessage, unpackMessage } from "./live-message";
export { fetchHostedFile, openHostedFile, type Pointer, pointerIn } from "./short-link";
