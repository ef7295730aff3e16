import { keepsToItself, LIMITS, type Memory } from "../../domain";
import { listedMemories, memoriesFor, memoryIsOn, memoryLine, rememberedText } from "../../library";
import type { ModelRequest } from "../../providers";
import { projectOf } from "../context/chat-tools";
import { estimateTextTokens } from "../context/context";
import { withSection } from "../context/system-prompt";
import type { Extension } from "../loop/seams";

const HEADING =
  "Memories: facts that were saved in earlier chats, the oldest first. Use one only where it helps. What the user says now comes before them.";

/** Those of the memories, taken in order, that fit the budget: a fixed one, or a tenth of a small window. */
export function withinBudget(memories: readonly Memory[], windowTokens = Infinity): Memory[] {
  let room = Math.min(LIMITS.memoryTokens, windowTokens / 10) - estimateTextTokens(HEADING);
  return memories.filter((memory) => (room -= estimateTextTokens(`${memoryLine(memory)}\n`)) >= 0);
}

/** Adds the memories to each request for an answer. */
export const chatMemories: Extension = {
  async beforeRequest({ purpose, chat, request }, { store, models }) {
    if (purpose !== "answer" || !chat || keepsToItself(chat)) return;
    const listed = await listedMemories(store.read);
    if (listed.length === 0 || !(await store.read.setting(memoryIsOn))) return;
    // One that the request shows being saved is left out, so saving it does not spoil the provider's cache.
    const results = resultsIn(request);
    const unsaid = memoriesFor(listed, (await projectOf(store, chat))?.id).filter(
      (memory) => !results.has(rememberedText(memory)),
    );
    const lines = withinBudget(unsaid, (await models.info(request.model))?.contextTokens)
      .sort((a, b) => a.createdAt - b.createdAt)
      .map(memoryLine);
    if (lines.length > 0) return { request: withSection(request, [HEADING, ...lines].join("\n")) };
  },
};

function resultsIn({ turns }: ModelRequest): Set<string> {
  return new Set(
    turns.flatMap(({ parts }) =>
      parts.flatMap((part) => (part.type === "call" ? part.result.text : [])),
    ),
  );
}
