import type { ModelRef } from "../../domain";
import { type ModelRequest, question } from "../../providers";

/** How much of the document on either side goes along, so that the new passage fits in. */
const CONTEXT_CHARS = 2000;

const EDITOR = `You edit a passage of a document. Rewrite the text in <passage> as <instruction> says, or else make it clearer. <before> and <after> show what stands around it: do not repeat them.
Keep the passage's language and its markup, unless you are told otherwise. Reply with the new passage alone: no tags, quotes or remarks.`;

export function passageRequest(
  model: ModelRef,
  { text, from, to }: { text: string; from: number; to: number },
  instruction: string,
): ModelRequest {
  const sections = {
    before: text.slice(Math.max(0, from - CONTEXT_CHARS), from),
    passage: text.slice(from, to),
    after: text.slice(to, to + CONTEXT_CHARS),
    instruction: instruction.trim(),
  };
  const tagged = Object.entries(sections).flatMap(([tag, content]) =>
    content ? `<${tag}>${content}</${tag}>` : [],
  );
  return question(model, EDITOR, tagged.join("\n\n"));
}

/** The reply without the tags or the fence that models tend to add, in the white space that `old` had around it. */
export function passageIn(reply: string, old: string): string {
  const untagged = reply
    .trim()
    .replace(/^<passage>([^]*)<\/passage>$/, "$1")
    .trim();
  const unfenced = old.includes("```")
    ? undefined
    : /^```\w*\n((?:(?!```)[^])*)\n```$/.exec(untagged)?.[1];
  const lead = old.slice(0, old.length - old.trimStart().length);
  return lead + (unfenced ?? untagged).trim() + old.trimStart().slice(old.trim().length);
}
