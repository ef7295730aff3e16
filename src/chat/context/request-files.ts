import { type CallPart, type FilePart, isImage, type Part, type TextPart } from "../../domain";
import { base64Of, counted } from "../../lib";
import type { ModelInfo, RequestImage } from "../../providers";
import { ATTACHMENT_MODEL_CHARS } from "./context";
import { isRecording } from "./request-media";

/** What decides how much of a file a model gets. */
export interface FileReading {
  /** The tool with which the model can read on. Without one it gets the start of a long file, up to `ATTACHMENT_MODEL_CHARS`. */
  reader: string | undefined;
  model: Pick<ModelInfo, "contextTokens" | "tools" | "vision"> | undefined;
  /** The characters of the files before it that went whole. */
  usedChars?: number;
  /** Where its members went whose paths were taken, as by an earlier version of the same workbook. */
  moved?: readonly string[];
  /** It is a project's, and room was kept for it. */
  isShared?: boolean;
}

type GetFile = (id: string) => Promise<Blob | undefined>;

/** A model adds up a table badly, and a console does it well, so a table is cut sooner than prose. */
const WHOLE_CHARS = { table: 10_000, text: 100_000 };
const TABLE_NAME = /\.([ct]sv|xls[xmb]?|ods|jsonl|ndjson)$/i;
/** Files that go whole take half of the window at most, at about this many characters to a token. */
export const CHARS_PER_WINDOW_TOKEN = 2;
const PREVIEW = { chars: 2000, tableLines: 12 };
const MOST_BYTES_PER_CHAR = 4;
const MOST_CALL_IMAGES = 4;
const MOST_MOVED = 20;
const SENT_IMAGE = /^image\/(png|jpeg|gif|webp)$/;

/** Whether the model gets only the file's name, shape and first lines. */
export function isPreviewed(
  file: FilePart,
  { reader, model, usedChars = 0, isShared }: FileReading,
): boolean {
  const chars = file.textChars ?? 0;
  if (reader === undefined || model?.tools === false || chars <= PREVIEW.chars) return false;
  const room = (model?.contextTokens ?? Infinity) * CHARS_PER_WINDOW_TOKEN - usedChars;
  if (TABLE_NAME.test(file.name)) return chars > Math.min(room, WHOLE_CHARS.table);
  return !isShared && chars > Math.min(room, WHOLE_CHARS.text);
}

/** The parts with each file as long as what the model gets of it, for an estimate. */
export function withSentLengths(parts: readonly Part[], reading: FileReading): Part[] {
  return parts.map((part) =>
    part.type === "file" && isPreviewed(part, reading)
      ? { ...part, textChars: PREVIEW.chars }
      : part,
  );
}

/** A file as the model gets it. `file.name` is its path in the workspace. */
export async function fileForModel(
  getFile: GetFile,
  file: FilePart,
  reading: FileReading,
): Promise<TextPart | RequestImage> {
  const image = isImage(file);
  if (image && reading.model?.vision === false) return note(file, "This model cannot see images.");
  if (!image && !file.textId)
    return note(file, `${whyNoText(file)}; a tool may be able to read it.`);
  const blob = await getFile(file.textId ?? file.fileId).catch(() => undefined);
  if (!blob) return note(file, "Its content is not on this device.");
  if (image) return imageOf(blob, file.mime);
  const content = isPreviewed(file, reading)
    ? await previewOf(blob, file, reading.reader)
    : await startOf(blob);
  const { moved = [] } = reading;
  const elsewhere =
    moved.length > 0
      ? `\n[Other files had some of these paths, so here ${moved.slice(0, MOST_MOVED).join(", ")}${moved.length > MOST_MOVED ? " and so on" : ""}. Their SQL tables are named after the new paths.]`
      : "";
  return {
    type: "text",
    text: `<attachment name=${JSON.stringify(file.name)}${isRecording(file) ? ' as="transcript"' : ""}>\n${content}${elsewhere}\n</attachment>`,
  };
}

/** The images that a call showed, or else those that it wrote. */
export async function imagesOfCall(
  getFile: GetFile,
  { result }: CallPart,
): Promise<RequestImage[]> {
  const shown = (result?.views ?? []).flatMap(({ kind, dataUrl }): RequestImage[] => {
    const [start, mime = ""] =
      /^data:([\w/]+);base64,/.exec(kind === "image" ? String(dataUrl) : "") ?? [];
    return start && SENT_IMAGE.test(mime)
      ? [{ type: "image", mime, base64: String(dataUrl).slice(start.length) }]
      : [];
  });
  if (shown.length > 0) return shown.slice(0, MOST_CALL_IMAGES);
  const written = (result?.files ?? []).filter(({ mime }) => SENT_IMAGE.test(mime));
  const images = written.slice(0, MOST_CALL_IMAGES).map(async ({ fileId, mime }) => {
    const blob = await getFile(fileId).catch(() => undefined);
    return blob ? [await imageOf(blob, mime)] : [];
  });
  return (await Promise.all(images)).flat();
}

async function imageOf(blob: Blob, mime: string): Promise<RequestImage> {
  return { type: "image", mime, base64: await base64Of(blob) };
}

async function startOf(blob: Blob): Promise<string> {
  const start = await blob.slice(0, ATTACHMENT_MODEL_CHARS * MOST_BYTES_PER_CHAR + 1).text();
  return start.length > ATTACHMENT_MODEL_CHARS
    ? `${start.slice(0, ATTACHMENT_MODEL_CHARS)}\n[Only the start of the file is shown.]`
    : start;
}

async function previewOf(blob: Blob, file: FilePart, reader: string | undefined): Promise<string> {
  const start = (await blob.slice(0, PREVIEW.chars * MOST_BYTES_PER_CHAR).text()).slice(
    0,
    PREVIEW.chars,
  );
  const lines = start.split("\n");
  const whole = lines.length > 1 ? lines.slice(0, -1) : [start.replace(/[\ud800-\udbff]$/, "")];
  const shown = whole.slice(0, TABLE_NAME.test(file.name) ? PREVIEW.tableLines : undefined);
  const size = `${counted(await lineCountOf(file.textId ?? "", blob), "line")} and ${file.textChars} characters`;
  const members =
    file.members?.length && file.members.length <= PREVIEW.tableLines
      ? ` Its parts are also the files ${file.members.map(({ name }) => JSON.stringify(name)).join(", ")}.`
      : "";
  return `${shown.join("\n")}\n[This is only the start. The file has ${size}.${members} Do not guess at the rest: read it with ${reader}, or compute on it with a console.]`;
}

/** By the text's id. Each request would otherwise read every large file again. */
const lineCounts = new Map<string, number>();

async function lineCountOf(textId: string, blob: Blob): Promise<number> {
  const known = lineCounts.get(textId);
  if (known !== undefined) return known;
  const bytes = new Uint8Array(await blob.arrayBuffer());
  let count = bytes.at(-1) === 10 ? 0 : 1;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) count++;
  lineCounts.set(textId, count);
  return count;
}

function whyNoText(file: FilePart): string {
  return isRecording(file) ? "You cannot hear it, and it has no transcript" : "It has no text";
}

function note({ name }: FilePart, why: string): TextPart {
  return { type: "text", text: `[The file ${JSON.stringify(name)} is attached. ${why}]` };
}
