import { attribute, child, descendants, type XmlElement } from "../../lib";
import { described, graphic } from "./drawing";
import { equation } from "./equation";
import {
  DEEPEST_LEVEL,
  heading,
  inFont,
  joinRuns,
  linked,
  listItem,
  type Look,
  markdownTable,
  type Run,
} from "./markup";
import { indexed, isOn, type Part, valueAt } from "./package";
import { createNumbering } from "./word-numbering";

const WIDEST_SPAN = 63;
const SIGNS = new Map([
  ["tab", "\t"],
  ["ptab", "\t"],
  ["br", "\n"],
  ["cr", "\n"],
  ["noBreakHyphen", "-"],
]);
/** Tracked deletions, the copy of a drawing for old readers, phonetic guides, and tab stops. */
const SKIPPED = new Set(["del", "moveFrom", "Fallback", "rt", "pPr", "rPr"]);

/** Keeps what carries meaning: structure, numbers, links, notes, formulas, and raised or struck text. */
export function wordToMarkdown(main: Part): string {
  const styles = indexed(descendants(main.byType("styles")[0]?.xml, "style"), "styleId");
  const labelOf = createNumbering(main.byType("numbering")[0]?.xml);

  /** A style, and then those that it is based on. */
  function lineage(id: string | undefined): XmlElement[] {
    const found: XmlElement[] = [];
    for (
      let style = styles.get(id);
      style && !found.includes(style);
      style = styles.get(valueAt(style, "basedOn"))
    )
      found.push(style);
    return found;
  }

  function run(element: XmlElement, part: Part): Run[] {
    const settings = [element, ...lineage(valueAt(element, "rPr", "rStyle"))];
    const has = (name: string): boolean =>
      settings.map((one) => isOn(one, "rPr", name)).find((on) => on !== undefined) ?? false;
    if (has("vanish")) return [];
    const shift = settings.map((one) => valueAt(one, "rPr", "vertAlign")).find(Boolean);
    const font = attribute(child(element, "rPr", "rFonts"), "ascii");
    const look: Look = {
      raised: shift === "superscript",
      lowered: shift === "subscript",
      struck: has("strike") || has("dstrike"),
      bold: has("b"),
      italic: has("i"),
    };
    return element.children.flatMap((one) => {
      if (one.name === "t") return { ...look, text: inFont(one.text, font) };
      if (one.name !== "sym") return inline(one, part);
      const sign = String.fromCharCode(parseInt(attribute(one, "char") ?? "fffd", 16));
      return { ...look, text: inFont(sign, attribute(one, "font")) };
    });
  }

  /** The children's runs. A link can also be a field, whose start, address and end are runs among them. */
  function within({ children }: XmlElement, part: Part): Run[] {
    const runs: Run[] = [];
    const fields: { from: number; code: string }[] = [];
    for (const element of children) {
      const edge = attribute(child(element, "fldChar"), "fldCharType");
      if (edge === "begin") fields.push({ from: runs.length, code: "" });
      runs.push(...inline(element, part));
      const field = fields.at(-1);
      if (field) field.code += child(element, "instrText")?.text ?? "";
      const address = edge === "end" && /HYPERLINK\s+"([^"]+)/.exec(fields.pop()?.code ?? "")?.[1];
      if (address && field) runs.push({ text: linked(joinRuns(runs.splice(field.from)), address) });
    }
    return runs;
  }

  function inline(element: XmlElement, part: Part): Run[] {
    const { name } = element;
    if (SKIPPED.has(name)) return [];
    if (name === "r") return run(element, part);
    const text = SIGNS.get(name) ?? finished(element, part);
    return text === undefined ? within(element, part) : [{ text }];
  }

  /** The Markdown of an element that is more than its runs. */
  function finished(element: XmlElement, part: Part): string | undefined {
    const { name } = element;
    if (name === "oMath" || name === "oMathPara") return equation(element);
    if (name === "txbxContent") return `\n${blocks(element, part).join("\n")}\n`;
    if (name === "docPr") return described(attribute(element, "descr"));
    if (name === "checkBox")
      return (isOn(element, "checked") ?? isOn(element, "default")) ? "☒" : "☐";
    if (name === "ddList")
      return valueAt(descendants(element, "listEntry")[Number(valueAt(element, "result") ?? 0)]);
    if (/^(?:footnote|endnote|comment)Reference$/.test(name))
      return `[^${name[0]}${attribute(element, "id")}]`;
    if (name === "hyperlink")
      return linked(joinRuns(within(element, part)), part.address(attribute(element, "id")));
    const drawn = graphic(element, part);
    return drawn && `\n${drawn}\n`;
  }

  function paragraph(element: XmlElement, part: Part): string {
    const styleId = valueAt(element, "pPr", "pStyle");
    const inherited = lineage(styleId);
    const setting = (name: string): string | undefined =>
      [element, ...inherited].map((one) => valueAt(one, "pPr", "numPr", name)).find(Boolean);
    const runs = within(element, part);
    const isEmpty = !runs.some(({ text }) => text.trim());
    if (isEmpty && child(element, "pPr", "rPr", "del")) return "";
    const depth = Math.max(0, Math.min(DEEPEST_LEVEL, Number(setting("ilvl")) || 0));
    // An empty item takes a number too.
    const label = labelOf(setting("numId") ?? "0", depth);
    if (isEmpty) return "";

    // A style's id is in the author's language, but its name is always English.
    const level = [...inherited.map((style) => valueAt(style, "name")), styleId]
      .map((name) => /^(?:heading ?([1-9])|title)$/i.exec(name ?? ""))
      .find(Boolean);
    const text = joinRuns(level ? runs.map((one) => ({ ...one, bold: false })) : runs).trim();
    if (level) return heading(Number(level[1] ?? 1), label ?? "", text);
    return label === undefined ? text : listItem(depth, label, text);
  }

  function table(element: XmlElement, part: Part): string {
    const blanks = (count: number): string[] =>
      Array<string>(Math.min(WIDEST_SPAN, Math.max(0, count || 0))).fill("");
    const rows = descendants(element, "tr").filter((row) => !child(row, "trPr", "del"));
    return markdownTable(
      rows.map((row) => [
        ...blanks(Number(valueAt(row, "trPr", "gridBefore"))),
        ...descendants(row, "tc").flatMap((cell) => [
          blocks(cell, part).join("\n"),
          ...blanks(Number(valueAt(cell, "tcPr", "gridSpan")) - 1),
        ]),
      ]),
    );
  }

  function blocks({ children }: XmlElement, part: Part): string[] {
    return children
      .flatMap((element) => {
        if (element.name === "p") return paragraph(element, part);
        if (element.name === "tbl") return table(element, part);
        if (element.name === "oMathPara") return equation(element);
        return SKIPPED.has(element.name) ? [] : blocks(element, part);
      })
      .filter(Boolean);
  }

  const margin = (type: string): Set<string> =>
    new Set(main.byType(type).flatMap((part) => blocks(part.xml, part)));
  const body = blocks(main.xml, main);
  const notes = ["footnote", "endnote", "comment"].flatMap((kind) =>
    main.byType(`${kind}s`).flatMap((part) =>
      descendants(part.xml, kind).flatMap((note) => {
        const text = blocks(note, part).join(" ");
        const by =
          kind === "comment" ? `Comment by ${attribute(note, "author") || "a reader"}: ` : "";
        return text ? `[^${kind[0]}${attribute(note, "id")}]: ${by}${text}` : [];
      }),
    ),
  );
  return [...margin("header"), ...body, ...notes, ...margin("footer")].join("\n\n");
}
