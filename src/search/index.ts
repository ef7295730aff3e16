export type {
  Found,
  Hit,
  IndexStatus,
  MarkedText,
  Search,
  SearchRequest,
  Snippet,
  Watch,
} from "./contract";
export { fold } from "./fold";
export { matchRanges } from "./marks";
export { rank } from "./rank";
export { phraseTerm, type Term } from "./terms";
