import { branchTo, type Chat, type FilePart, type Message, type Part } from "../../domain";
import type { Reader } from "../../store";
import { likelyReader } from "./chat-tools";
import { contextOf, contextStart, estimateTextTokens, estimateTokens } from "./context";
import { type FileReading, withSentLengths } from "./request-files";

const FIRST_PAGE_DEPTHS = 20;
/** A page is unpacked in one task, which must stay short. */
const LARGEST_PAGE_DEPTHS = 640;

interface BranchEnd {
  branch: Message[];
  /** Nothing further up goes to the model. */
  whole: boolean;
}

/** Ever longer ends of the branch, the last of them whole. */
async function* branchEnds(read: Reader, leafId: string | null): AsyncGenerator<BranchEnd> {
  const leaf = await read.get("messages", leafId ?? "");
  if (!leaf) return;
  const messages = new Map<string, Message>();
  let from = leaf.depth + 1;
  for (let depths = FIRST_PAGE_DEPTHS; ; depths = Math.min(LARGEST_PAGE_DEPTHS, depths * 2)) {
    const to = from - 1;
    from = Math.max(0, from - depths);
    for (const message of await read.messages(leaf.chatId, from, to))
      messages.set(message.id, message);
    const branch = branchTo(leaf.id, messages);
    const whole = from <= contextStart(branch);
    yield { branch, whole };
    if (whole) return;
  }
}

/** The end of the branch, from where anything of it goes to the model. History behind a divider or a summary is not read. */
export async function readBranchEnd(read: Reader, leafId: string | null): Promise<Message[]> {
  for await (const { branch, whole } of branchEnds(read, leafId)) if (whole) return branch;
  return [];
}

/** What goes to the model from the branch that ends here. */
export async function readContext(read: Reader, leafId: string | null): Promise<Message[]> {
  return contextOf(await readBranchEnd(read, leafId));
}

export interface ContextUse {
  tokens: number;
  /** Counting stopped at the limit, before the start of the chat. */
  atLeast: boolean;
}

/**
 * How many tokens the chat's next request holds: the provider's last count where that still
 * applies, plus an estimate of the rest. It reads no further back than `limit` tokens.
 * `unsent` are the draft's files.
 */
export async function measureContext(
  read: Reader,
  chat: Chat,
  limit: number,
  unsent: readonly FilePart[] = [],
  model?: FileReading["model"],
): Promise<ContextUse> {
  const estimate = (parts: readonly Part[]): number =>
    estimateTokens(withSentLengths([...parts, ...unsent], { reader: likelyReader(chat), model }));
  for await (const { branch, whole } of branchEnds(read, chat.leafId)) {
    const context = contextOf(branch);
    const summaryDepth = context[0]?.kind === "summary" ? context[0].depth : -1;
    const counted = context.findLastIndex(
      ({ contextTokens, createdAt, depth }) =>
        contextTokens !== undefined &&
        createdAt > (chat.contextChangedAt ?? 0) &&
        depth > summaryDepth,
    );
    const base = context[counted]?.contextTokens ?? estimateTextTokens(chat.systemPrompt);
    const tokens = base + estimate(context.slice(counted + 1).flatMap(({ parts }) => parts));
    const exact = whole || counted >= 0;
    if (exact || tokens > limit) return { tokens, atLeast: !exact };
  }
  return { tokens: estimate([]), atLeast: false };
}
