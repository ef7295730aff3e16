import { fenced, isObject, type JsonObject, parseJson } from "../../lib";
import { type Contents, leftOut, storedText } from "../contents";

// eslint-disable-next-line no-control-regex -- The colours of a terminal.
const COLOURS = /\x1b\[[\d;]*[A-Za-z]/g;
const INLINE_IMAGE = /data:image\/[\w+.-]+;base64,[\w+/=]+/g;

const objectsIn = (value: unknown): JsonObject[] =>
  Array.isArray(value) ? value.filter(isObject) : [];
const fieldOf = (value: unknown, key: string): unknown =>
  isObject(value) ? value[key] : undefined;

/** A notebook's text is one string, or a list of its lines. */
function textOf(value: unknown): string {
  return [value]
    .flat()
    .filter((line) => typeof line === "string")
    .join("");
}

/** A Jupyter notebook's cells, each with the text that it put out. Undefined for any other file. */
export async function readNotebook(source: string): Promise<Contents | undefined> {
  const notebook = parseJson(source);
  if (!isObject(notebook) || !("nbformat" in notebook)) return undefined;
  // Before version 4, cells were in worksheets, and an output's forms were its own fields.
  const cells = objectsIn(
    notebook.cells ?? objectsIn(notebook.worksheets).flatMap((sheet) => sheet.cells),
  );
  const { metadata } = notebook;
  const language = textOf(
    fieldOf(fieldOf(metadata, "language_info"), "name") ??
      fieldOf(fieldOf(metadata, "kernelspec"), "language"),
  );
  let pictures = 0;

  async function outputOf(output: JsonObject): Promise<string> {
    const forms = isObject(output.data) ? output.data : output;
    if (Object.keys(forms).some((type) => /^image\/|^(?:png|jpeg|svg)$|plotly|vega/.test(type))) {
      pictures++;
      return "[A picture]";
    }
    if (output.ename) {
      const trace = Array.isArray(output.traceback) ? output.traceback.map(textOf).join("\n") : "";
      const error = `${textOf(output.ename)}: ${textOf(output.evalue)}`;
      return trace.replace(COLOURS, "").includes(error) ? trace : `${trace}\n${error}`.trim();
    }
    const plain = textOf(
      forms["text/markdown"] ?? forms["text/latex"] ?? forms["text/plain"] ?? forms.text,
    );
    const html = textOf(forms["text/html"]);
    // For what has only a rich form, the plain one is a name such as <IPython.core.display.HTML object>.
    if (!html || !/^(?:<[^\n]*>)?$/.test(plain)) return plain;
    return (await import("../../lib/html")).htmlToMarkdown(html).markdown;
  }

  const blocks: string[] = [];
  for (const cell of cells) {
    const text = textOf(cell.source ?? cell.input).trimEnd();
    if (cell.cell_type !== "code") {
      pictures += Object.keys(isObject(cell.attachments) ? cell.attachments : {}).length;
      blocks.push(text.replace(INLINE_IMAGE, () => (pictures++, "")));
      continue;
    }
    const outputs = await Promise.all(objectsIn(cell.outputs).map(outputOf));
    const shown = outputs
      // A progress bar draws itself again and again on one line.
      .map((output) =>
        output
          .replace(COLOURS, "")
          .replaceAll("\r\n", "\n")
          .replace(/^.*\r(?=.)/gm, "")
          .trimEnd(),
      )
      .filter(Boolean);
    blocks.push(text && fenced(text, language));
    if (shown.length > 0) blocks.push(`Output:\n${fenced(shown.join("\n"))}`);
  }
  return {
    mime: "application/x-ipynb",
    text: storedText(blocks.filter(Boolean).join("\n\n") || "(The notebook has no cells.)"),
    remarks: leftOut({ picture: pictures }),
  };
}
