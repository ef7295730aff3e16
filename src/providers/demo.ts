import type { ToolSpec } from "../domain";
import { fenced, pause } from "../lib";
import type { ModelRequest, RequestCall, StreamEvent } from "./contract";
import { objectIn, textIn } from "./requests/wire";

const WORD_PAUSE_MS = 22;
const QUOTED_CHARS = 2000;

const NOT_A_MODEL = "This is a **scripted demo, not a language model**.";
const NEXT_STEPS =
  "Next, [read the tool or write your own](/f), and [connect a provider](/settings/models) to let a real model decide when to call it.";

/** A script in a model's place: it calls the named tool, or the first, with the user's text, then quotes the result. */
export async function* demoStream(
  { turns, tools, forceTool }: ModelRequest,
  signal: AbortSignal,
): AsyncGenerator<StreamEvent, void, void> {
  const tool = tools.find(({ name }) => name === forceTool) ?? tools[0];
  const last = turns.at(-1);
  const call =
    last?.role === "assistant" ? last.parts.find((part) => part.type === "call") : undefined;
  const callsNow = !call && tool;

  for (const [word] of script(call, tool).matchAll(/\S+\s*/g)) {
    await pause(WORD_PAUSE_MS, signal);
    if (signal.aborted) return yield { type: "stopped" };
    yield { type: "text", part: 0, text: word };
  }
  if (callsNow) {
    const texts = last?.role === "user" ? last.parts.filter((part) => part.type === "text") : [];
    const args = argumentsFor(tool, texts.map((part) => part.text).join("\n"));
    yield { type: "call", part: 1, id: `demo_${turns.length}`, name: tool.name, args };
  }
  yield { type: "done", finish: callsNow ? "tool_calls" : "stop" };
}

function script(call: RequestCall | undefined, tool: ToolSpec | undefined): string {
  if (call) {
    const lead = call.result.ok
      ? `This is what came back for \`${call.name}\`, just as a model would get it:`
      : `\`${call.name}\` gave no result. A model would be told this:`;
    return `${lead}\n\n${fenced(call.result.text.slice(0, QUOTED_CHARS))}\n\n${NEXT_STEPS}`;
  }
  if (!tool)
    return `${NOT_A_MODEL} All it can do is call a tool, and this chat has none. ${NEXT_STEPS}`;
  return `${NOT_A_MODEL} It cannot read your message, but the tool call below is real: \`${tool.name}\` is a small module that runs in a sandbox in your browser, once you allow it.`;
}

/** Each required number is the next one in the text, and anything else is the whole text. */
function argumentsFor({ parameters }: ToolSpec, text: string): string {
  const properties = objectIn(parameters.properties);
  const required = Array.isArray(parameters.required) ? parameters.required.map(textIn) : [];
  const numbers = text.match(/\b\d+(?:,\d{3})*(?:\.\d+)?/g) ?? [];
  const valueOf = (name: string): string | number =>
    /number|integer/.test(textIn(objectIn(properties[name]).type))
      ? Number(numbers.shift()?.replaceAll(",", "") ?? 1)
      : text;
  const names = required.length > 0 ? required : Object.keys(properties).slice(0, 1);
  return JSON.stringify(Object.fromEntries(names.map((name) => [name, valueOf(name)])));
}
