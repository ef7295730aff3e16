import { isImage, isLaterMessage, isReadable, type Message, type Part } from "../../domain";

/** Of a longer attachment the model gets this much and a note. Tools can read all of it. */
export const ATTACHMENT_MODEL_CHARS = 400_000;

/** Of a result that was set aside, the model still gets this much. */
export const SET_ASIDE_CHARS = 200;

const CHARS_PER_TOKEN = 4;
const TOKENS_PER_IMAGE = 1000;

const isShown = (message: Message): boolean =>
  message.trashedAt === undefined && isReadable(message) && !isLaterMessage(message);

/** The last divider or summary. Nothing above it goes to the model as it is, save what a summary keeps. */
function boundaryOf(branch: readonly Message[]): Message | undefined {
  return branch.findLast((message) => {
    const { kind, status, excluded } = message;
    const bounds = kind === "divider" || (kind === "summary" && status === "done" && !excluded);
    return bounds && isShown(message);
  });
}

/** The least depth from which anything of the branch goes to the model. */
export function contextStart(branch: readonly Message[]): number {
  const boundary = boundaryOf(branch);
  return boundary?.keepFromDepth ?? boundary?.depth ?? 0;
}

/**
 * The messages of a branch that go to the model: those below the last divider, with the last
 * summary in place of what it covers.
 */
export function contextOf(branch: readonly Message[]): Message[] {
  const shown = branch.filter(isShown);
  const open = shown.slice(shown.findLastIndex(({ kind }) => kind === "divider") + 1);
  const summary = boundaryOf(open);
  const fromDepth = contextStart(open);
  const kept = open.filter(
    ({ depth, excluded, kind }) =>
      depth >= fromDepth && !excluded && kind !== "summary" && kind !== "notice",
  );
  return summary ? [summary, ...kept] : kept;
}

/** A rough count: four characters to a token, and one for each character of scripts such as Chinese. */
export function estimateTextTokens(text: string): number {
  const dense = text.length - text.replace(/[\u2e80-\ud7ff]+/g, "").length;
  return Math.ceil((text.length - dense) / CHARS_PER_TOKEN) + dense;
}

export function estimateTokens(parts: readonly Part[]): number {
  let tokens = 0;
  for (const part of parts) {
    if (part.type === "text") tokens += estimateTextTokens(part.text);
    if (part.type === "call" && part.callerId === undefined) {
      const result = part.withheld ? "" : (part.result?.text ?? "");
      tokens += estimateTextTokens(part.args + result.slice(0, part.setAside && SET_ASIDE_CHARS));
    }
    if (part.type === "file")
      tokens += isImage(part)
        ? TOKENS_PER_IMAGE
        : Math.min(part.textChars ?? 0, ATTACHMENT_MODEL_CHARS) / CHARS_PER_TOKEN;
  }
  return Math.ceil(tokens);
}

/**
 * Where the recent part of a context starts: at a user's message, with at most `tokens` from there
 * on, and with something before it if possible. The last user message is always recent.
 */
export function recentFrom(context: readonly Message[], tokens: number): number {
  let start = context.length;
  let used = 0;
  for (const [index, message] of [...context.entries()].reverse()) {
    used += estimateTokens(message.parts);
    if (start < context.length && (used > tokens || index === 0)) break;
    if (message.role === "user") start = index;
  }
  return start;
}
