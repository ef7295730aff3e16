import type { ChatSetup, FilePart, Project } from "../../domain";
import { dateStamp, formatBytes } from "../../lib";
import type { ModelRequest } from "../../providers";
import type { ToolInfo } from "../../tools";

const LISTED_FILES = 20;
const NAME_CHARS = 80;

interface PromptSources {
  chat: ChatSetup;
  project: Project | undefined;
  tools: ReadonlyMap<string, ToolInfo>;
  /** Those that the chat has at the start of the request. Later ones are named where they appear. */
  files: readonly FilePart[];
}

/** It changes only with the day and the user's own choices, so a provider can cache it. */
export function systemPromptOf({ chat, project, tools, files }: PromptSources): string {
  const toolPrompts = new Set([...tools.values()].map(({ prompt }) => prompt));
  const canWrite = [...tools.values()].some(({ usesFiles }) => usesFiles);
  const note = chat.standard?.note ? noteOn(files, canWrite) : undefined;
  return [project?.instructions, chat.systemPrompt, ...toolPrompts, note]
    .filter((section) => section?.trim())
    .join("\n\n");
}

/** The request with one more section at the end of its system prompt. */
export function withSection(request: ModelRequest, section: string): ModelRequest {
  return { ...request, system: [request.system, section].filter(Boolean).join("\n\n") };
}

function noteOn(files: readonly FilePart[], canWrite: boolean): string {
  const now = new Date();
  const days = new Intl.DateTimeFormat("en-GB", { dateStyle: "full" });
  const names = files
    .slice(0, LISTED_FILES)
    .map(({ name, size }) => `${JSON.stringify(name.slice(0, NAME_CHARS))} (${formatBytes(size)})`);
  const more = files.length > LISTED_FILES ? `, and ${files.length - LISTED_FILES} more` : "";
  return [
    `Today is ${days.format(now)} (${dateStamp(now)}). The user's time zone is ${days.resolvedOptions().timeZone}.`,
    files.length > 0 && `The chat starts with these files: ${names.join(", ")}${more}.`,
    canWrite &&
      "Use tools only where they help. A file that a tool writes appears to the user as a download, so write no link to it.",
  ]
    .filter(Boolean)
    .join("\n");
}
