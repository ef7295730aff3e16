export { keepShare } from "./adopt";
export type { Share, ShareFailure } from "./bundle";
export { type Choices, EVERYTHING, gather, narrow, type Subject, toBundle } from "./gather";
export { fetchGist } from "./gist";
export { KEY_PATTERN, spotKeys } from "./key-spotting";
export { type Carrier, fragmentIn, openFile, openFragment, toFile, toLink } from "./link";
export { outcomeOf, speakerOf, stepToMarkdown, toMarkdown, writtenParts } from "./transcript";
