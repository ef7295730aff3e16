import type { JsonObject } from "../../lib";
import type { RequestCall, RequestFile, RequestImage, Turn } from "../contract";
import type { Outgoing } from "./adapter";

export type UserPart = Extract<Turn, { role: "user" }>["parts"][number];
export type AssistantTurn = Extract<Turn, { role: "assistant" }>;

/** Stands for a generated image where a protocol takes none from the assistant. */
export const IMAGE_NOTE = "[An image that you generated.]";

/** Signatures and encrypted reasoning can be read only by the model that wrote them. */
export function isOwn(turn: AssistantTurn, request: Outgoing): boolean {
  return turn.model === request.model && !request.conceded.has("reasoning-echo");
}

export function dataUrl({ mime, base64 }: RequestImage | RequestFile): string {
  return `data:${mime};base64,${base64}`;
}

/** A result is never empty, as several providers refuse that. */
export function resultText({ result }: RequestCall): string {
  return result.text.trim() ? result.text : "(no output)";
}

/** For a protocol whose results hold only text: the images of a round's results follow it as a user turn. */
export function withImagesAfterResults(turns: readonly Turn[]): Turn[] {
  return turns.flatMap((turn): Turn[] => {
    if (turn.role === "user") return [turn];
    const shown = turn.parts.flatMap((part): UserPart[] =>
      part.type === "call" && part.result.images?.length
        ? [{ type: "text", text: `[From the result of ${part.name}:]` }, ...part.result.images]
        : [],
    );
    if (shown.length === 0) return [turn];
    const parts = turn.parts.map((part) =>
      part.type === "call" ? { ...part, result: { ...part.result, images: undefined } } : part,
    );
    return [
      { ...turn, parts },
      { role: "user", parts: shown },
    ];
  });
}

/** What the model that wrote a part left on it for its next request. Nothing for any other model. */
export function ownData(part: { providerData?: JsonObject }, own: boolean): JsonObject {
  return (own && part.providerData) || {};
}

/** The tool that the request forces, if it still names one of its tools. */
export function forcedTool({ forceTool, tools, conceded }: Outgoing): string | undefined {
  return conceded.has("forced-tool")
    ? undefined
    : tools.find(({ name }) => name === forceTool)?.name;
}

/**
 * Gives each call, in order, an id that fits `rule`: its own, else nine alphanumerics from its
 * position, which stay the same from one request to the next so that prompt caches hit.
 */
export function callIds(rule: RegExp): (call: RequestCall, trusted?: boolean) => string {
  const used = new Set<string>();
  return ({ callId }, trusted = false) => {
    let id = rule.test(callId) || trusted ? callId : "";
    for (let count = used.size; !id || used.has(id); count++)
      id = `call${String(count).padStart(5, "0")}`;
    used.add(id);
    return id;
  };
}

/** Adds blocks to the conversation. Roles must alternate, and no message may be empty. */
export function addBlocks<Role, Block>(
  messages: { role: Role; blocks: Block[] }[],
  role: Role,
  blocks: Block[],
): void {
  const last = messages.at(-1);
  if (last?.role === role) last.blocks.push(...blocks);
  else if (blocks.length > 0) messages.push({ role, blocks });
}
