export { asksEachTime } from "./calls/approval";
export type { Decision, Where } from "./calls/decisions";
export { changeChat, fileChats, type Filing, STEP_CHATS } from "./commands/filing";
export { readWorkspace } from "./context/chat-files";
export { ATTACHMENT_MODEL_CHARS, estimateTextTokens, estimateTokens } from "./context/context";
export type { SentFile } from "./context/file-as-sent";
export { measureContext } from "./context/read-context";
export { type CommandName, COMMANDS } from "./drafts/commands";
export { createDraftSession, type DraftSession } from "./drafts/draft-session";
export { describeUnknownTools } from "./drafts/mentions";
export { sizeProblem } from "./drafts/message-size";
export { leaveProjectDraft, prepareChatFrom, prepareNewChat } from "./drafts/new-chat";
export {
  NO_STANDARD,
  standardChoice,
  standardForNewChat,
  standardSet,
} from "./drafts/standard-set";
export type { SendChoices, SendRoute } from "./drafts/submit";
export { withinBudget } from "./knowledge/memories";
export { HookError } from "./hooks/hook-error";
export { IS_SAFE_MODE } from "./hooks/safe-mode";
export {
  type Activity,
  callKey,
  createActivity,
  type LiveAnswer,
  type LiveCall,
} from "./loop/activity";
export { rewriteIn, rewriteRequest, type SentAs, trialRequest } from "./prompt-rewrite";
export { createThread, type Row, type Thread, type ThreadState } from "./thread";
export type { Turns } from "./turns";
