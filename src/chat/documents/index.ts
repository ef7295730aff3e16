export { type CodeInMessage, discussDocument, documentFromMessage } from "./linking";
export { passageIn, passageRequest } from "./passage-rewrite";
