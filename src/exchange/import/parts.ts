import type { CallPart, Part } from "../../domain";
import { isObject, parseJson } from "../../lib";
import { storeAttachment } from "./attachments";
import { printed } from "./fields";
import type { Job } from "./job";
import type { SourcePart } from "./source-chat";

/**
 * A message's parts as any provider takes them back: each result on its call, each request a round
 * of its own, and calls with plain names, object arguments and ids that begin with `callPrefix`.
 */
export async function toParts(
  job: Job,
  source: readonly SourcePart[],
  callPrefix: string,
): Promise<Part[]> {
  const parts: Part[] = [];
  const calls: { sourceId: string | undefined; part: CallPart }[] = [];
  let round = 0;
  const inRound = (): { round?: number } => (round > 0 ? { round } : {});

  /** Whatever follows a call's result, or follows calls and is not one, came from a further request. */
  function advance(isCall: boolean): void {
    const last = calls.at(-1)?.part;
    if (last && (last.round ?? 0) === round && (!isCall || last.result)) round++;
  }

  function addCall(call: Omit<Extract<SourcePart, { type: "call" }>, "type">): CallPart {
    advance(true);
    const part: CallPart = {
      type: "call",
      ...inRound(),
      callId: `${callPrefix}_${calls.length}`,
      name: call.name.replace(/[^\w-]+/g, "_").slice(0, 64) || "tool",
      ...(call.tool && { tool: call.tool }),
      args: objectArguments(call.args),
      state: "stopped",
    };
    calls.push({ sourceId: call.id, part });
    parts.push(part);
    return part;
  }

  /** Texts with no call between them are read as one, so each begins a paragraph. */
  function addText(text: string): void {
    const before = parts.findLast(({ type }) => type === "text" || type === "call");
    if (before?.type !== "text") parts.push({ type: "text", text, ...inRound() });
    else if (before === parts.at(-1)) before.text += `\n\n${text}`;
    else parts.push({ type: "text", text: `\n\n${text}`, ...inRound() });
  }

  for (const part of source) {
    if (part.type === "call") addCall(part);
    else if (part.type === "result") {
      const named = calls.findLast(
        ({ sourceId }) => sourceId !== undefined && sourceId === part.id,
      );
      const latest = calls.at(-1)?.part;
      const follows = latest && (latest.round ?? 0) === round ? latest : undefined;
      const call = named?.part ?? follows ?? addCall({ name: part.name ?? "", args: {} });
      const text = [call.result?.text, part.text].filter(Boolean).join("\n\n");
      call.result = { ok: !part.failed && call.result?.ok !== false, text };
      call.state = "done";
    } else {
      advance(false);
      const next = part.type === "file" ? await storeAttachment(job, part) : part;
      if (next.type === "text") addText(next.text);
      else parts.push({ ...next, ...inRound() });
    }
  }
  return parts;
}

function objectArguments(args: unknown): string {
  if (args === undefined || args === null || args === "") return "{}";
  if (typeof args === "string" && isObject(parseJson(args))) return args;
  return printed(isObject(args) ? args : { input: args });
}
