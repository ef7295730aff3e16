import { attribute, child, contentOf, descendants, type XmlElement } from "../../lib";
import { described } from "./drawing";
import {
  DEEPEST_LEVEL,
  heading,
  joinRuns,
  linked,
  listItem,
  type Look,
  markdownTable,
  type Run,
} from "./markup";
import { nextLabel, readStyles } from "./open-styles";
import { type Package, resolve } from "./package";

/** Editors repeat an empty cell to the edge of the page, or far beyond. */
const MOST_REPEATS = 64;
/** Tracked deletions, the patterns of an index, a picture's own bytes, and a label that is counted here. */
const SKIPPED = /^(?:tracked-changes|.*-source|binary-data|number|forms|ruby-text|title)$/;

interface List {
  style: XmlElement | undefined;
  counts: number[];
  depth: number;
}

/** The text of an ODT document or of ODP slides, as `wordToMarkdown` gives that of a DOCX. */
export function openDocumentToMarkdown(open: Package): string {
  const [common, content] = [open("styles.xml")?.xml, open("content.xml")?.xml];
  const styles = readStyles([common, content].filter((xml) => xml !== undefined));
  const notes: string[] = [];
  const headingCounts: number[] = [];
  /** The counts of earlier lists, by their id and by their style, for those that go on from them. */
  const earlier = new Map<string | XmlElement | undefined, number[]>();
  let slides = 0;

  const times = (element: XmlElement, name: string): number =>
    Math.min(MOST_REPEATS, Math.max(1, Number(attribute(element, name)) || 1));

  function note(text: string): string {
    const mark = `[^${notes.length + 1}]`;
    notes.push(`${mark}: ${text}`);
    return mark;
  }

  /** A formula as its author typed it, or the data of a chart. */
  function embedded(element: XmlElement): string {
    const path = attribute(element, "href");
    const xml = path ? open(resolve("", `${path}/content.xml`.replace("//", "/")))?.xml : element;
    const formula = descendants(xml, "annotation")[0]?.text.trim();
    const data = descendants(xml, "table")[0];
    return formula ? `[Formula: ${formula}]` : data ? `\n[Chart]\n\n${table(data)}\n` : "";
  }

  /** The Markdown of an element that is more than its runs. */
  function finished(element: XmlElement, look: Look): string | undefined {
    switch (element.name) {
      case "s":
        return " ".repeat(times(element, "c"));
      case "tab":
        return "\t";
      case "line-break":
        return "\n";
      case "a":
        return linked(joinRuns(runsOf(element, look)), attribute(element, "href"));
      case "note":
        return note(blocks(child(element, "note-body")).join(" "));
      case "annotation":
        return note(
          `Comment by ${child(element, "creator")?.text || "a reader"}: ${blocks(element).join(" ")}`,
        );
      case "object":
        return embedded(element);
      case "desc":
        return described(element.text);
      case "p":
      case "h":
      case "list":
      case "table": {
        const text = block(element).join("\n");
        return text && `\n${text}\n`;
      }
      default:
        return SKIPPED.test(element.name) ? "" : undefined;
    }
  }

  function runsOf(element: XmlElement, outer: Look): Run[] {
    const look = styles.lookOf(element, outer);
    return contentOf(element).flatMap((piece) => {
      if (typeof piece === "string") return { ...look, text: piece.replace(/[ \t\r\n]+/g, " ") };
      const text = finished(piece, look);
      return text === undefined ? runsOf(piece, look) : { text };
    });
  }

  /** `label` is set if a list numbers the paragraph. */
  function paragraph(element: XmlElement, label?: string): string {
    const runs = runsOf(element, {});
    const isHeading = element.name === "h" || styles.isTitle(element);
    const text = joinRuns(isHeading ? runs.map((run) => ({ ...run, bold: false })) : runs).trim();
    if (!isHeading || !text) return text;
    const level = Math.min(
      DEEPEST_LEVEL,
      Math.max(1, Number(attribute(element, "outline-level")) || 1),
    );
    const isNumbered = element.name === "h" && attribute(element, "is-list-header") !== "true";
    return heading(
      level,
      label ?? (isNumbered ? nextLabel(styles.outline, headingCounts, level - 1) : ""),
      text,
    );
  }

  function list(element: XmlElement, outer?: List): string[] {
    const first = descendants(element, "p")[0];
    const style = styles.listOf(element) ?? outer?.style ?? (first && styles.listOf(first));
    const continues = attribute(element, "continue-numbering") === "true" ? style : "";
    const counts =
      outer?.counts ?? earlier.get(attribute(element, "continue-list") ?? continues) ?? [];
    if (!outer) earlier.set(style, counts).set(attribute(element, "id"), counts);
    const own = { style, counts, depth: outer ? outer.depth + 1 : 0 };

    return element.children.flatMap((item) =>
      item.children.flatMap((one, at) => {
        if (one.name === "list") return list(one, own);
        const isFirst = item.children.findIndex(({ name }) => /^(?:p|h|list)$/.test(name)) === at;
        if (!isFirst || item.name !== "list-item") return block(one);
        const label = nextLabel(style, counts, own.depth, attribute(item, "start-value"));
        const text = paragraph(one, label);
        return text && one.name === "p" ? listItem(own.depth, label, text) : text;
      }),
    );
  }

  function table(element: XmlElement): string {
    const rows = descendants(element, "table-row").flatMap((row) => {
      const cells = row.children.flatMap((cell) =>
        Array<string>(times(cell, "number-columns-repeated")).fill(blocks(cell).join("\n")),
      );
      return Array<string[]>(times(row, "number-rows-repeated")).fill(cells);
    });
    return markdownTable(rows);
  }

  function block(element: XmlElement): string[] {
    const { name } = element;
    if (name === "p" || name === "h") return [paragraph(element)];
    if (name === "list") return list(element);
    if (name === "table") return [table(element)];
    if (name === "object") return [embedded(element).trim()];
    if (name === "page") return [`## Slide ${++slides}`, ...blocks(element)];
    if (name === "notes")
      return [
        blocks(element)
          .join("\n")
          .replace(/^(?=.)/, "Notes: "),
      ];
    return SKIPPED.test(name) || attribute(element, "class") === "page-number"
      ? []
      : blocks(element);
  }

  function blocks(element: XmlElement | undefined): string[] {
    return element?.children.flatMap(block).filter(Boolean) ?? [];
  }

  const margin = (name: string): Set<string> => new Set(descendants(common, name).flatMap(blocks));
  const body = blocks(descendants(content, "body")[0]);
  return [...margin("header"), ...body, ...notes, ...margin("footer")].join("\n\n");
}
