import * as z from "zod/mini";
import type { JsonObject } from "../lib";
import { phraseSchema } from "./phrases/phrase";
import { citationSchema, sourceSchema, stepSchema } from "./sources";
import { idSchema, type Infer, isKnown, jsonObjectSchema, openEnum } from "./tables/record";
import type { FileRef, Findable, Passage } from "./tables/table";

const partFields = {
  /** Which request of the turn produced the part, from 0. */
  round: z.optional(z.int()),
  /** Opaque data, such as signatures, that only the provider that wrote it can read. */
  providerData: z.optional(jsonObjectSchema),
};

const textPartSchema = z.looseObject({
  ...partFields,
  type: z.literal("text"),
  text: z.string(),
  citations: z.optional(z.array(citationSchema)),
  /** Further sources of the answer, which no span is tied to. They are listed after the cited ones. */
  sources: z.optional(z.array(sourceSchema)),
});
export type TextPart = Infer<typeof textPartSchema>;

const reasoningPartSchema = z.looseObject({
  ...partFields,
  type: z.literal("reasoning"),
  text: z.string(),
  durationMs: z.optional(z.number()),
  step: z.optional(stepSchema),
});
export type ReasoningPart = Infer<typeof reasoningPartSchema>;

const fileFields = {
  ...partFields,
  type: z.literal("file"),
  /** The SHA-256 of the file's bytes. */
  fileId: idSchema,
  name: z.string(),
  mime: z.string(),
  size: z.number(),
  /** The stored file that holds its text as UTF-8: `fileId` itself if it already is that. */
  textId: z.optional(idSchema),
  textChars: z.optional(z.number()),
  /** What the reader wants the user to know, such as an encoding that it had to guess. */
  note: z.optional(phraseSchema),
  /** What else it guessed or left out, which is shown when the file is opened. */
  remarks: z.optional(z.array(phraseSchema)),
  /** For HTML, what its text is: "page" for what a person reads in it, or "source". For a PDF, "pages" has those sent in place of its text. */
  reading: z.optional(z.string()),
  width: z.optional(z.number()),
  height: z.optional(z.number()),
};

export const filePartSchema = z.looseObject({
  ...fileFields,
  /** An MCP server gave it. */
  fromServer: z.optional(z.boolean()),
  /** Files that it brings into the workspace beside itself, named by their paths: an archive's tree, a workbook's sheets. */
  members: z.optional(z.array(z.looseObject(fileFields))),
});
export type FilePart = Infer<typeof filePartSchema>;

/** What the user's hooks did to a message or to a result. It is never shared, nor sent to a model. */
export const hookTraceSchema = z.looseObject({
  /** The titles of the modules that changed it. */
  changedBy: z.array(z.string()),
  /** The text before they did, and the files that they took away. */
  text: z.optional(z.string()),
  files: z.optional(z.array(filePartSchema)),
  failures: z.optional(z.array(phraseSchema)),
});
export type HookTrace = Infer<typeof hookTraceSchema>;

/** How a result is shown. A view of a kind that this version lacks is shown as the result's text. */
export type ResultView =
  | { kind: "markdown"; text: string }
  | { kind: "table"; columns: string[]; rows: unknown[][] }
  | { kind: "chart"; spec: Record<string, unknown> }
  | { kind: "image"; dataUrl: string; alt?: string }
  | { kind: "html"; html: string }
  | { kind: "code"; code: string; language?: string };

/** `from` and `to` are the start of each value's JSON. Without `to`, it was left out. */
const adjustmentSchema = z.looseObject({
  path: z.string(),
  from: z.string(),
  to: z.optional(z.string()),
});
export type Adjustment = Infer<typeof adjustmentSchema>;

const toolResultSchema = z.looseObject({
  ok: z.boolean(),
  /** The compact form for the model, or the error's words. */
  text: z.string(),
  /** Each is a `ResultView`, and is checked when it is drawn. */
  views: z.optional(z.array(jsonObjectSchema)),
  logs: z.optional(z.array(z.looseObject({ level: z.string(), text: z.string() }))),
  durationMs: z.optional(z.number()),
  /** The arguments that ran in another form than they were written in. */
  adjustments: z.optional(z.array(adjustmentSchema)),
  /** The source line of an error, from 1. */
  line: z.optional(z.number()),
  /** What the tool found, each with the `label` by which `text` tells the model to cite it. */
  sources: z.optional(z.array(sourceSchema)),
  /** The addresses in a page that went to code, of whose text only the start is stored. */
  links: z.optional(z.array(z.string())),
  /** Origins that the sandbox kept the tool from reaching. */
  blockedOrigins: z.optional(z.array(z.string())),
  /** What the call wrote to the workspace. Each name is a path. */
  files: z.optional(z.array(filePartSchema)),
  /** The paths that it deleted there. */
  removed: z.optional(z.array(z.string())),
  hooked: z.optional(hookTraceSchema),
});
export type ToolResult = Infer<typeof toolResultSchema>;

const callPartSchema = z.looseObject({
  ...partFields,
  type: z.literal("call"),
  /** Unique within its message. */
  callId: z.string(),
  /** The name that the model used. */
  name: z.string(),
  /** The `ToolRef` that the name stood for. Unset for an unknown tool. */
  tool: z.optional(z.string()),
  /** JSON text as it arrived, or as the user edited it. It may be cut off. */
  args: z.string(),
  state: openEnum(["streaming", "pending", "running", "done", "skipped", "stopped"]),
  /** A pending call may start: the user said so, or its tool runs automatically. */
  approved: z.optional(z.boolean()),
  result: z.optional(toolResultSchema),
  /** It is running, but has done nothing and only waits. If its tab dies, it starts again. */
  idle: z.optional(z.boolean()),
  /** The result is shown to the user and kept from the model. */
  withheld: z.optional(z.boolean()),
  /** The call whose code made this one. It stands before that call, and the model is not told of it. */
  callerId: z.optional(z.string()),
  /** It uses the workspace, so it waits for those before it that do. */
  inOrder: z.optional(z.boolean()),
  /** The result's text as a workspace file. The model is given its name in place of the text. */
  setAside: z.optional(filePartSchema),
});
export type CallPart = Infer<typeof callPartSchema>;

export type Part = TextPart | ReasoningPart | FilePart | CallPart;

const KNOWN_TYPES = ["text", "reasoning", "file", "call"];

/** A part of a type from a later version is kept as it is. Code that switches on `type` passes it by. */
const laterPartSchema = z.looseObject({
  type: z.string().check(z.refine((type) => !KNOWN_TYPES.includes(type))),
}) as unknown as z.ZodMiniType<never>;

export const partSchema: z.ZodMiniType<Part> = z.union([
  z.discriminatedUnion("type", [
    textPartSchema,
    reasoningPartSchema,
    filePartSchema,
    callPartSchema,
  ]),
  laterPartSchema,
]);

/** The visible text. What a call or a step separates becomes paragraphs; a continuation joins directly. */
export function textOf(parts: readonly Part[]): string {
  let text = "";
  let gap = "";
  for (const part of parts) {
    if (text && (part.type === "call" || (part.type === "reasoning" && part.step))) gap = "\n\n";
    if (part.type !== "text" || !part.text) continue;
    text += gap + part.text;
    gap = "";
  }
  return text;
}

export function callsOf(parts: readonly Part[]): CallPart[] {
  return parts.filter((part) => part.type === "call");
}

/** Without those that code made. */
export function modelCallsOf(parts: readonly Part[]): CallPart[] {
  return callsOf(parts).filter(({ callerId }) => callerId === undefined);
}

export function needsApproval(call: CallPart): boolean {
  return call.state === "pending" && !call.approved;
}

export function filesOf(parts: readonly Part[]): FilePart[] {
  return parts.filter((part) => part.type === "file");
}

/** Whether the part is of a type that a later version added. */
export function isLaterPart({ type }: Part): boolean {
  return !isKnown(KNOWN_TYPES, type);
}

/** The files that a call left in the workspace. */
export function writtenBy({ result, setAside }: CallPart): FilePart[] {
  return [...(result?.files ?? []), ...(setAside ? [setAside] : [])];
}

/** The stored files that the parts keep alive. A later version's part names its own in the same fields, or in `fileIds`. */
export function fileRefsOf(parts: readonly Part[]): FileRef[] {
  return parts.flatMap((part) => {
    if (part.type === "call") return fileRefsOf(writtenBy(part));
    if (part.type !== "file" && !isLaterPart(part)) return [];
    const { fileId, textId, fileIds, mime } = part as JsonObject;
    const own = [fileId, textId, fileIds]
      .flat()
      .filter((id) => typeof id === "string")
      .map((id) => ({ id, mime: id === fileId && typeof mime === "string" ? mime : "" }));
    return part.type === "file" && part.members ? [...own, ...fileRefsOf(part.members)] : own;
  });
}

export function fileIdsOf(parts: readonly Part[]): string[] {
  return [...new Set(fileRefsOf(parts).map(({ id }) => id))];
}

export function textFilesOf(parts: readonly Part[]): Findable["files"] {
  return filesOf(parts).flatMap(({ textId, name }) => (textId ? { textId, name } : []));
}

/** What a message holds in itself, its visible text first. The text of attachments is in files. */
export function passagesOf(parts: readonly Part[]): Passage[] {
  const passages: Passage[] = [{ text: textOf(parts) }];
  for (const part of parts) {
    if (part.type === "file") passages.push({ text: part.name, source: "Attachment" });
    if (part.type === "reasoning") passages.push({ text: part.text, source: "Reasoning" });
    passages.push(...sourcePassages(part));
    if (part.type !== "call") continue;
    passages.push(
      { text: part.result?.text ?? "", source: `Result of ${part.name}` },
      { text: `${part.name} ${part.args}`, source: "Tool call" },
    );
  }
  return passages;
}

function sourcePassages(part: Part): Passage[] {
  const step = part.type === "reasoning" ? part.step : undefined;
  const { citations = [], sources = step?.sources ?? [] } = part.type === "text" ? part : {};
  const words = [...citations.map(({ source }) => source), ...sources].flatMap(
    ({ title, url, fileName, passage }) => [title, url, fileName, passage],
  );
  const text = [...new Set([...(step?.queries ?? []), ...words])].filter(Boolean).join("\n");
  return text ? [{ text, source: "Sources" }] : [];
}

export function isImage(file: Pick<FilePart, "mime" | "textId">): boolean {
  return file.mime.startsWith("image/") && file.textId === undefined;
}

/** Such as `days: "3" was read as 3`. */
export function describeAdjustment({ path, from, to }: Adjustment): string {
  return `${path}: ${from} was ${to === undefined ? "left out" : `read as ${to}`}`;
}
