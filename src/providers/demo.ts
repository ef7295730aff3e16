import type { ToolSpec } from "../domain";
import { fenced, type JsonObject, pause } from "../lib";
import type { ModelRequest, RequestCall, StreamEvent } from "./contract";
import { salesRound, type ScriptedRound } from "./demo-job";
import { objectIn, textIn } from "./requests/wire";

const WORD_PAUSE_MS = 22;
const QUOTED_CHARS = 2000;

const NOT_A_MODEL = "This is a **scripted demo, not a language model**.";
const NEXT_STEPS =
  "Next, [connect a provider](/settings/models) to let a real model do such work, or [write a tool of your own](/f).";

/** A script in a model's place. */
export async function* demoStream(
  request: ModelRequest,
  signal: AbortSignal,
): AsyncGenerator<StreamEvent, void, void> {
  const { text, call } = salesRound(request, NOT_A_MODEL, NEXT_STEPS) ?? plainRound(request);
  for (const [word] of text.matchAll(/\S+\s*/g)) {
    await pause(WORD_PAUSE_MS, signal);
    if (signal.aborted) return yield { type: "stopped" };
    yield { type: "text", part: 0, text: word };
  }
  if (call) {
    const id = `demo_${request.turns.length}`;
    yield { type: "call", part: 1, id, name: call.name, args: JSON.stringify(call.args) };
  }
  yield { type: "done", finish: call ? "tool_calls" : "stop" };
}

/** It calls the named tool, or the first of the user's own, with the user's text, then quotes the result. */
function plainRound({ turns, tools, forceTool }: ModelRequest): ScriptedRound {
  // The user's own tools come before the standard set, which starts with a console.
  const own = tools[0]?.name.startsWith("run_") ? undefined : tools[0];
  const tool = tools.find(({ name }) => name === forceTool) ?? own;
  const last = turns.at(-1);
  const made =
    last?.role === "assistant" ? last.parts.find((part) => part.type === "call") : undefined;
  const typed =
    last?.parts.flatMap((part) => (part.type === "text" ? part.text : [])).join("\n") ?? "";
  const call = tool && !made ? { name: tool.name, args: argumentsFor(tool, typed) } : undefined;
  return { text: script(made, tool), call };
}

function script(call: RequestCall | undefined, tool: ToolSpec | undefined): string {
  if (call) {
    const lead = call.result.ok
      ? `This is what came back for \`${call.name}\`, just as a model would get it:`
      : `\`${call.name}\` gave no result. A model would be told this:`;
    return `${lead}\n\n${fenced(call.result.text.slice(0, QUOTED_CHARS))}\n\n${NEXT_STEPS}`;
  }
  if (!tool)
    return `${NOT_A_MODEL} It cannot read your message. All it can do here is call a tool that you name with \`@fn:\`. ${NEXT_STEPS}`;
  return `${NOT_A_MODEL} It cannot read your message, but the tool call below is real: \`${tool.name}\` is a small module that runs in a sandbox in your browser, once you allow it.`;
}

/** Each required number is the next one in the text, and anything else is the whole text. */
function argumentsFor({ parameters }: ToolSpec, text: string): JsonObject {
  const properties = objectIn(parameters.properties);
  const required = Array.isArray(parameters.required) ? parameters.required.map(textIn) : [];
  const numbers = text.match(/\b\d+(?:,\d{3})*(?:\.\d+)?/g) ?? [];
  const valueOf = (name: string): string | number =>
    /number|integer/.test(textIn(objectIn(properties[name]).type))
      ? Number(numbers.shift()?.replaceAll(",", "") ?? 1)
      : text;
  const names = required.length > 0 ? required : Object.keys(properties).slice(0, 1);
  return Object.fromEntries(names.map((name) => [name, valueOf(name)]));
}
