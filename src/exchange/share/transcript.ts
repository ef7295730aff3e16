import { type CallPart, displayTitle, type Message, type Part } from "../../domain";
import { fenced, formatBytes } from "../../lib";
import type { Share } from "./bundle";

/** Who a message is from, for a heading. An answer that did not reach its end says so. */
export function speakerOf({ role, model, kind, status }: Message): string {
  if (role === "user") return "You";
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
    [`## ${literal(speakerOf(message))}`, ...message.parts.map(partToMarkdown)].join("\n\n"),
  );
  if (chat?.systemPrompt) sections.unshift(`## System prompt\n\n${chat.systemPrompt}`);
  return `${[`# ${literal(displayTitle(chat ?? { title: "" }))}`, ...sections].join("\n\n")}\n`;
}

function partToMarkdown(part: Part): string {
  switch (part.type) {
    case "text":
      return closeFence(part.text.replace(/^\n+/, "").trimEnd());
    case "reasoning":
      return `**Reasoning**\n\n${part.text.trim()}`.replace(/^/gm, "> ");
    case "file":
      return `Attachment: ${literal(part.name)} (${formatBytes(part.size)})`;
    case "call": {
      const { label, text } = outcomeOf(part);
      const call = `**Tool call: ${literal(part.name)}**\n\n${fenced(part.args, "json")}`;
      return `${call}\n\n${text ? `${label}:\n\n${fenced(text, "text")}` : `${label}.`}`;
    }
  }
}

function literal(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>&#|~$]/g, "\\$&");
}

/** An answer that was stopped inside a code block would otherwise swallow all that follows it. */
function closeFence(text: string): string {
  let open: string | undefined;
  for (const [, fence = "", rest = ""] of text.matchAll(/^(`{3,}|~{3,})(.*)$/gm))
    if (!open) open = rest.includes("`") ? undefined : fence;
    else if (fence.startsWith(open) && !rest.trim()) open = undefined;
  return open ? `${text}\n${open}` : text;
}
