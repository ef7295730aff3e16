import { attribute, child, descendants, type XmlElement } from "../lib";

/** A document's XML by the name of the part, such as `styles` or `document.rels`. */
type Parts = ReadonlyMap<string, XmlElement[]>;

const DEEPEST_LEVEL = 8;
const WIDEST_SPAN = 63;
const SIGNS = new Map([
  ["tab", "\t"],
  ["br", "\n"],
  ["cr", "\n"],
  ["noBreakHyphen", "-"],
]);
/** Tracked deletions, the copy of a drawing for old readers, phonetic guides, and tab stops. */
const SKIPPED = new Set(["del", "moveFrom", "Fallback", "rt", "pPr"]);

function valueAt(element: XmlElement | undefined, ...path: string[]): string | undefined {
  return attribute(child(element, ...path), "val");
}

function indexed(
  parts: Parts,
  part: string,
  name: string,
  key: string,
): Map<string | undefined, XmlElement> {
  const elements = descendants(parts.get(part)?.[0], name);
  return new Map(elements.map((element) => [attribute(element, key), element]));
}

/** Gives each list paragraph its marker, in the order of the document. */
function createNumbering(parts: Parts): (numbering: XmlElement | undefined) => string {
  const lists = indexed(parts, "numbering", "num", "numId");
  const designs = indexed(parts, "numbering", "abstractNum", "abstractNumId");
  const counts = new Map<string, number[]>();
  return (numbering) => {
    const id = valueAt(numbering, "numId");
    if (!id || id === "0") return "";
    const depth = Math.max(0, Math.min(DEEPEST_LEVEL, Number(valueAt(numbering, "ilvl")) || 0));
    const level = descendants(designs.get(valueAt(lists.get(id), "abstractNumId")), "lvl")[depth];
    const count = (counts.get(id) ?? []).slice(0, depth + 1);
    count[depth] = (count[depth] ?? Number(valueAt(level, "start") ?? 1) - 1) + 1;
    counts.set(id, count);
    const bulleted = (valueAt(level, "numFmt") ?? "bullet") === "bullet";
    return `${"   ".repeat(depth)}${bulleted ? "-" : `${count[depth]}.`} `;
  };
}

/** Headings, lists, tables, links and notes keep their structure. Other formatting is dropped. */
export function wordToMarkdown(parts: Parts): string {
  const styles = indexed(parts, "styles", "style", "styleId");
  const targets = indexed(parts, "document.rels", "Relationship", "Id");
  const markerOf = createNumbering(parts);

  function inline(element: XmlElement): string {
    const { name, children } = element;
    if (SKIPPED.has(name)) return "";
    if (name === "t") return element.text;
    if (name === "txbxContent") return `\n${blocks(element).join("\n")}\n`;
    if (/^(foot|end)noteReference$/.test(name)) return `[^${name[0]}${attribute(element, "id")}]`;
    const text = SIGNS.get(name) ?? children.map(inline).join("");
    const id = name === "hyperlink" && attribute(element, "id");
    const address = id && attribute(targets.get(id), "Target");
    return address && address !== text ? `[${text}](${address})` : text;
  }

  function paragraph(element: XmlElement): string {
    const text = inline(element).trim();
    if (!text) return "";
    const styleId = valueAt(element, "pPr", "pStyle");
    const style = styleId ? styles.get(styleId) : undefined;
    // A style's id is in the author's language, but its name is always English.
    const heading = /^(?:heading ?([1-6])|title)$/i.exec(valueAt(style, "name") ?? styleId ?? "");
    if (heading) return `${"#".repeat(Number(heading[1] ?? 1))} ${text}`;
    return markerOf(child(element, "pPr", "numPr") ?? child(style, "pPr", "numPr")) + text;
  }

  function table(element: XmlElement): string {
    const rows = descendants(element, "tr").map((row) =>
      descendants(row, "tc").flatMap((cell) => {
        const text = blocks(cell)
          .join("\n")
          .replaceAll("\n", "<br>")
          .replace(/(?<!\\)\|/g, "\\|");
        const span = Math.min(WIDEST_SPAN, Number(valueAt(cell, "tcPr", "gridSpan")) || 1);
        return Array.from({ length: span }, (_, index) => (index === 0 ? text : ""));
      }),
    );
    const [head, ...body] = rows;
    if (!head) return "";
    return [head, head.map(() => "---"), ...body]
      .map((cells) => `| ${cells.join(" | ")} |`)
      .join("\n");
  }

  function blocks({ children }: XmlElement): string[] {
    return children
      .flatMap((element) => {
        if (element.name === "p") return paragraph(element);
        if (element.name === "tbl") return table(element);
        return SKIPPED.has(element.name) ? [] : blocks(element);
      })
      .filter(Boolean);
  }

  const textOf = (part: string): string[] => (parts.get(part) ?? []).flatMap(blocks);
  const notes = ["footnote", "endnote"].flatMap((kind) =>
    [...indexed(parts, `${kind}s`, kind, "id")].flatMap(([id, note]) => {
      const text = blocks(note).join(" ");
      return text ? `[^${kind[0]}${id}]: ${text}` : [];
    }),
  );
  const [header, footer] = [new Set(textOf("header")), new Set(textOf("footer"))];
  return [...header, ...textOf("document"), ...notes, ...footer].join("\n\n");
}
