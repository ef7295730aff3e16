import { type FilePart, isImage, LIMITS, type ToolResult, workspacePath } from "../../../domain";
import { base64Of, counted, fail, ok, type Result } from "../../../lib";
import { noSuchFile } from "../../workspace";
import { type Builtin, type BuiltinHost, takes, textParameter } from "../builtin";

/** With no `to`, a read stops at the first line end after this many characters. */
const PAGE_CHARS = 20_000;
/** Room for the line that says what was read. */
const MOST_CHARS = LIMITS.toolResultModelChars - 500;

export const readFile: Builtin = {
  name: "read_file",
  description:
    "Reads one of the chat's files as text, a page at a time, or shows an image. PDFs and Office " +
    "files are converted. To compute on a large file, use a console instead.",
  parameters: {
    ...takes({
      name: textParameter("Its path"),
      from: { type: "integer", description: "First line, from 1" },
      to: { type: "integer", description: "Last line" },
    }),
    required: ["name"],
  },
  automatic: true,
  usesFiles: true,
  sandboxed: false,
  async run({ name, from, to }, { workspace, signal, wantsValue }, host) {
    const files = (await workspace?.list()) ?? new Map<string, FilePart>();
    const file = files.get(workspacePath(String(name)) ?? "");
    if (!file) return { ok: false, text: noSuchFile(String(name), files) };
    const blob = await host.store.files.get(file.textId ?? file.fileId);
    if (!blob) return { ok: false, text: `"${file.name}" is not on this device.` };
    if (isImage(file) && blob.size <= LIMITS.toolResultBytes / 2) {
      const dataUrl = `data:${file.mime};base64,${await base64Of(blob)}`;
      return {
        ok: true,
        text: `[The image ${file.name}]`,
        views: [{ kind: "image", dataUrl, alt: file.name }],
      };
    }
    const text = file.textId
      ? ok(await blob.text())
      : await textOfFile(new File([blob], file.name), host, signal);
    if (!text.ok) return { ok: false, text: text.error };
    const [first, last] = [
      Math.max(1, Number(from ?? 1)),
      to === undefined ? undefined : Number(to),
    ];
    const page = pageOf(text.value, first, last);
    if (!wantsValue || !page.ok) return page;
    return {
      ...page,
      json: JSON.stringify(
        linesOf(text.value)
          .slice(first - 1, last)
          .join("\n"),
      ),
    };
  },
};

/** The text of a file that a tool wrote or fetched, read as if it had been attached. */
export async function textOfFile(
  file: File,
  host: BuiltinHost,
  signal: AbortSignal,
): Promise<Result<string>> {
  const read = await host.readAttachment(file, signal);
  if (!read.ok) return read;
  const text = read.value.textId && (await host.store.files.get(read.value.textId));
  return text
    ? ok(await text.text())
    : fail(`"${file.name}" has no text. A console can read its bytes.`);
}

function linesOf(text: string): string[] {
  return text.replace(/\r?\n$/, "").split(/\r?\n/);
}

function pageOf(text: string, from: number, to: number | undefined): ToolResult {
  const lines = linesOf(text);
  if (from > lines.length || (to !== undefined && to < from))
    return {
      ok: false,
      text: `There are no such lines. The file has ${counted(lines.length, "line")}.`,
    };
  const room = to === undefined ? PAGE_CHARS : MOST_CHARS;
  const shown: string[] = [];
  let chars = 0;
  for (const line of lines.slice(from - 1, to)) {
    if (shown.length > 0 && chars + line.length > room) break;
    shown.push(line);
    chars += line.length + 1;
  }
  const end = from + shown.length - 1;
  const notes = [
    chars > MOST_CHARS + 1 &&
      `[Line ${from} is cut at ${MOST_CHARS} of its ${chars - 1} characters. A console can read all of it.]`,
    shown.length < lines.length &&
      `[Lines ${from} to ${end} of ${lines.length}.${end < lines.length ? ` Read on with from: ${end + 1}.` : ""}]`,
  ];
  const body = shown.join("\n").slice(0, MOST_CHARS) || "(empty)";
  return { ok: true, text: [body, ...notes].filter(Boolean).join("\n") };
}
