import { fillVariables, type ModelRef } from "../domain";
import { type ModelRequest, question } from "../providers";

/** Whether a prompt is sent as the system prompt, or as the user's message. */
export type SentAs = "system" | "user";

const EDITOR = `You edit prompts for language models. Rewrite the one in <prompt> so that a model will follow it better: make its goal, its context and the wanted form of the answer plain, and remove what is vague or repeated.
Keep its intent and its language, and add no facts or demands of your own. Keep every {{variable}} and every mention that starts with @ exactly as written. Do not carry the prompt out. If there is <feedback>, it decides what to change.
Reply with the rewritten prompt alone: no tags, quotes or remarks.`;

export function rewriteRequest(
  model: ModelRef,
  sentAs: SentAs,
  prompt: string,
  feedback: string,
): ModelRequest {
  const use = sentAs === "system" ? "a system prompt" : "a user's message";
  const wishes = feedback.trim() && `\n\n<feedback>\n${feedback.trim()}\n</feedback>`;
  return question(
    model,
    EDITOR,
    `This is used as ${use}.\n\n<prompt>\n${prompt}\n</prompt>${wishes}`,
  );
}

/** The rewritten prompt, without the tags or the one fence that models tend to put around it. */
export function rewriteIn(reply: string): string {
  const text = reply.trim();
  const tagged = /^<prompt>([^]*)<\/prompt>$/.exec(text)?.[1];
  const fenced = /^```\w*\n([^]*)\n```$/.exec(text)?.[1];
  return (tagged ?? (fenced?.includes("```") ? undefined : fenced) ?? text).trim();
}

/** The request that tries a prompt on a test input, sent the way that it will be used. */
export function trialRequest(
  model: ModelRef,
  sentAs: SentAs,
  prompt: string,
  values: ReadonlyMap<string, string>,
  input: string,
): ModelRequest {
  const filled = fillVariables(prompt, values);
  return sentAs === "system"
    ? question(model, filled, input)
    : question(model, "", input.trim() ? `${filled}\n\n${input}` : filled);
}
