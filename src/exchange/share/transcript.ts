import {
  type CallPart,
  displayTitle,
  markdownLiteral,
  type Message,
  type Part,
  sourceListMarkdown,
  sourcesMarkdown,
  type Step,
  stepTitle,
  withPlainMarks,
} from "../../domain";
import { fenced, formatBytes } from "../../lib";
import type { Share } from "./bundle";

/** Who a message is from, for a heading. An answer that did not reach its end says so. */
export function speakerOf({ role, model, kind, status, author }: Message): string {
  if (role === "user") return author ?? "You";
  if (role === "assistant") {
    const facts = [model, status !== "done" && status].filter(Boolean).join(", ");
    return facts ? `Assistant (${facts})` : "Assistant";
  }
  if (kind === "divider") return "Context cleared";
  return kind === "summary" ? "Summary" : "App";
}

/** What a call came to. */
export function outcomeOf({ result, state }: CallPart): { label: string; text: string } {
  if (result) return { label: result.ok ? "Result" : "Error", text: result.text };
  return { label: state === "skipped" ? "Skipped" : "Not run", text: "" };
}

/** One branch as Markdown. Texts are as they were written; names and tool data cannot break out of their place. */
export function toMarkdown({ chat, messages }: Share): string {
  const sections = messages.map((message) =>
    [
      `## ${markdownLiteral(speakerOf(message))}`,
      ...writtenParts(withPlainMarks(message.parts)).map(partToMarkdown),
      sourcesMarkdown(message.parts),
    ]
      .filter(Boolean)
      .join("\n\n"),
  );
  if (chat?.systemPrompt) sections.unshift(`## System prompt\n\n${chat.systemPrompt}`);
  return `${[`# ${markdownLiteral(displayTitle(chat ?? { title: "" }))}`, ...sections].join("\n\n")}\n`;
}

/** The parts with each run of text as one, since a provider may cut a sentence at every citation. */
export function writtenParts(parts: readonly Part[]): Part[] {
  const written: Part[] = [];
  for (const part of parts) {
    const last = written.at(-1);
    if (part.type === "text" && last?.type === "text")
      written.splice(-1, 1, { type: "text", text: last.text + part.text });
    else written.push(part);
  }
  return written;
}

/** A provider's own step: what it did, and what came of that. */
export function stepToMarkdown(step: Step): { title: string; details: string } {
  const { sources = [], code, output, error } = step;
  const blocks = [code, output, error].map((text) => text && fenced(text, "text"));
  const details = [...blocks, sourceListMarkdown(sources)].filter(Boolean).join("\n\n");
  return { title: stepTitle(step), details };
}

function partToMarkdown(part: Part): string {
  switch (part.type) {
    case "text":
      return closeFence(part.text.replace(/^\n+/, "").trimEnd());
    case "reasoning":
      if (part.step) {
        const { title, details } = stepToMarkdown(part.step);
        return `**${markdownLiteral(title)}**\n\n${details}`.trimEnd();
      }
      return `**Reasoning**\n\n${part.text.trim()}`.replace(/^/gm, "> ");
    case "file":
      return `Attachment: ${markdownLiteral(part.name)} (${formatBytes(part.size)})`;
    case "call": {
      const { label, text } = outcomeOf(part);
      const call = `**Tool call: ${markdownLiteral(part.name)}**\n\n${fenced(part.args, "json")}`;
      const files = (part.result?.files ?? []).map(
        ({ name, size }) => `File: ${markdownLiteral(name)} (${formatBytes(size)})`,
      );
      return [call, text ? `${label}:\n\n${fenced(text, "text")}` : `${label}.`, ...files].join(
        "\n\n",
      );
    }
  }
}

/** An answer that was stopped inside a code block would otherwise swallow all that follows it. */
function closeFence(text: string): string {
  let open: string | undefined;
  for (const [, fence = "", rest = ""] of text.matchAll(/^(`{3,}|~{3,})(.*)$/gm))
    if (!open) open = rest.includes("`") ? undefined : fence;
    else if (fence.startsWith(open) && !rest.trim()) open = undefined;
  return open ? `${text}\n${open}` : text;
}
