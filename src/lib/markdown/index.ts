export {
  type Alignment,
  type Block,
  type Blocks,
  type Code,
  codeOf,
  fileNameOf,
  type Item,
  languageOf,
  type Links,
  type Table,
} from "./block";
export { blocksOfCell } from "./cell";
export { replaceCode } from "./code";
export { directionOf, directionOfBlock } from "./direction";
export { type Reading, readMarkdown } from "./document";
export { parseInline } from "./inline";
export { findLiterals } from "./literals";
export { append, EMPTY, type Group, groupsOf, itemsOf, type Sequence } from "./sequence";
export type { Span } from "./span";
export type { MaskOptions } from "./stand-ins";
