import type { CallPart, Part, Source } from "../../../domain";
import { isObject, parseJson } from "../../../lib";
import { printed } from "../fields";
import type { Job } from "../job";
import type { SourcePart, SourceText } from "../source-chat";
import { storeAttachment } from "./attachments";

const NO_RESULT = "The export does not hold this result.";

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
  function addText(next: SourceText): void {
    const before = parts.findLast((part) => part.type === "text" || isGap(part));
    const isPlain = !next.citations && !next.sources;
    if (before?.type !== "text") parts.push({ ...next, ...inRound() });
    else if (before === parts.at(-1) && isPlain) before.text += `\n\n${next.text}`;
    else {
      const citations = next.citations?.map((each) => ({
        ...each,
        start: each.start + 2,
        end: each.end + 2,
      }));
      parts.push({
        ...next,
        text: `\n\n${next.text}`,
        ...(citations && { citations }),
        ...inRound(),
      });
    }
    // The answer went on, so those calls had ended.
    for (const { part } of calls)
      if (!part.result) [part.state, part.result] = ["done", { ok: true, text: NO_RESULT }];
  }

  function addFound(sources: Source[]): void {
    const last = parts.findLast(isGap);
    const step = last?.type === "reasoning" ? last.step : undefined;
    if (sources.length === 0) return;
    if (!step)
      return void parts.push({
        type: "reasoning",
        text: "",
        step: { action: "search", sources },
        ...inRound(),
      });
    const all = [...(step.sources ?? []), ...sources];
    const longer = { ...step, sources: [...new Map(all.map((each) => [each.url, each])).values()] };
    Object.assign(last as Part, { step: longer });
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
      const earlier = call.result?.text === NO_RESULT ? "" : call.result?.text;
      const text = [earlier, part.text].filter(Boolean).join("\n\n");
      call.result = {
        ok: !part.failed && call.result?.ok !== false,
        text,
        ...(part.views && { views: part.views }),
      };
      call.state = "done";
    } else {
      advance(false);
      if (part.type === "found") {
        addFound(part.sources);
        continue;
      }
      const next = part.type === "file" ? await storeAttachment(job, part) : part;
      if (next.type === "text") addText(next);
      else parts.push({ ...next, ...inRound() });
    }
  }
  return parts;
}

/** What parts one text from the next. */
function isGap(part: Part): boolean {
  return part.type === "call" || (part.type === "reasoning" && part.step !== undefined);
}

function objectArguments(args: unknown): string {
  if (args === undefined || args === null || args === "") return "{}";
  if (typeof args === "string" && isObject(parseJson(args))) return args;
  return printed(isObject(args) ? args : { input: args });
}
