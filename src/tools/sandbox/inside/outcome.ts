import { LIMITS, type ResultView, type ToolResult } from "../../../domain";
import { utf8 } from "../../../lib";
import type { RunResult } from "../../contract";
import { textOfView } from "../../view-text";
import { clipForModel, NO_RESULT } from "../model-text";
import type { Scrub } from "../scrub";
import type { Ask } from "./asker";
import { imageDataUrl } from "./data-url";
import { writeFile } from "./file-content";
import { createConverter, tooLarge } from "./plain-data";
import { image, type RawView, Shown } from "./wrappers";

/** Stands in a result's data for a view, whose text is known only once its image has been read. */
class Slot {
  text = "";
  /** What code that called the tool gets. */
  value: unknown;
  constructor(readonly raw: RawView) {}
  toJSON(): string {
    return this.text;
  }
}

/** What a tool returned, as views for the user and text for the model. Throws if it is too large. */
export async function success(
  returned: unknown,
  { scrub, ask, wantsValue }: { scrub: Scrub; ask: Ask; wantsValue?: boolean },
): Promise<RunResult> {
  const isBody = returned instanceof Response || returned instanceof Blob;
  const value = isBody ? await contentOf(returned) : returned;
  const slots: Slot[] = [];
  const convert = createConverter(scrub, ({ view }) => slots[slots.push(new Slot(view)) - 1]);
  const data = convert(value);

  const views: ResultView[] = [];
  for (const slot of [...slots]) {
    if (slot.raw.kind === "file") {
      const { name } = await writeFile(ask, slot.raw.name, slot.raw.content);
      [slot.text, slot.value] = [`[The file ${JSON.stringify(name)} is offered to the user]`, name];
      continue;
    }
    const view = await finishView(slot.raw, convert, scrub);
    slot.text = textOfView(view);
    slot.value = view.kind === "table" ? rowsOf(view) : slot.text;
    views.push(view);
  }
  const isList = Array.isArray(value) && value.some((item) => item instanceof Shown);
  const whole = (isList ? (data as unknown[]) : [data]).map(textOf).join("\n\n");
  for (const form of [whole, JSON.stringify(views)])
    if (utf8(form).length > LIMITS.toolResultBytes) throw tooLarge();

  const text = clipForModel(whole);
  // The user can still see and download what the model does not get.
  if (text !== whole && views.length === 0) views.push({ kind: "code", code: whole });
  const json = wantsValue ? jsonOf(data) : undefined;
  return { ok: true, text, json, ...(views.length > 0 && { views }) };
}

function rowsOf({ columns, rows }: Extract<ResultView, { kind: "table" }>): object[] {
  return rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));
}

function jsonOf(data: unknown): string {
  return JSON.stringify(
    data ?? null,
    function (this: Record<string, unknown>, key, value: unknown) {
      const original = this[key];
      return original instanceof Slot ? original.value : value;
    },
  );
}

/** Lets a tool end with `return fetch(url)`. */
async function contentOf(body: Response | Blob): Promise<unknown> {
  if (body instanceof Response && !body.ok)
    throw new Error(`The server answered ${body.status}. ${await body.text()}`.trim());
  const blob = body instanceof Response ? await body.blob() : body;
  if (blob.size > LIMITS.toolResultBytes) throw tooLarge();
  return blob.type.startsWith("image/") ? image(blob) : blob.text();
}

function textOf(data: unknown): string {
  if (data instanceof Slot) return data.text;
  if (data === undefined) return NO_RESULT;
  return typeof data === "string" ? data : JSON.stringify(data);
}

async function finishView(
  raw: Exclude<RawView, { kind: "file" }>,
  convert: (value: unknown) => unknown,
  scrub: Scrub,
): Promise<ResultView> {
  switch (raw.kind) {
    case "markdown":
      return { ...raw, text: convert(raw.text) as string };
    case "html":
      return { ...raw, html: convert(raw.html) as string };
    case "chart":
      return { ...raw, spec: convert(raw.spec) as typeof raw.spec };
    case "table":
      return { ...raw, columns: raw.columns.map(scrub), rows: convert(raw.rows) as unknown[][] };
    case "image": {
      const source = typeof raw.source === "string" ? scrub(raw.source) : raw.source;
      const alt = raw.alt === undefined ? undefined : scrub(String(raw.alt));
      return { kind: "image", dataUrl: await imageDataUrl(source), alt };
    }
  }
}

export function failure(words: string, line: number | undefined, scrub: Scrub): ToolResult {
  const where = line === undefined ? "" : ` (line ${line})`;
  return { ok: false, text: clipForModel(scrub(words)) + where, line };
}
