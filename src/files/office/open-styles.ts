import { attribute, child, descendants, type XmlElement } from "../../lib";
import { type Look, numeral } from "./markup";
import { indexed } from "./package";

/** What the styles of an OpenDocument file mean for its text. */
export interface OpenStyles {
  /** `outer` as the element's own style changes it. */
  lookOf(element: XmlElement, outer: Look): Look;
  /** The list style that the element names, itself or through its paragraph style. */
  listOf(element: XmlElement): XmlElement | undefined;
  /** The list style that numbers headings. */
  outline: XmlElement | undefined;
  isTitle(element: XmlElement): boolean;
}

export function readStyles(parts: readonly XmlElement[]): OpenStyles {
  const all = (name: string): XmlElement[] => parts.flatMap((xml) => descendants(xml, name));
  const styles = indexed(all("style"), "name");
  const lists = indexed(all("list-style"), "name");

  function lineage(element: XmlElement): XmlElement[] {
    const found: XmlElement[] = [];
    let style = styles.get(attribute(element, "style-name"));
    for (
      ;
      style && !found.includes(style);
      style = styles.get(attribute(style, "parent-style-name"))
    )
      found.push(style);
    return found;
  }

  return {
    lookOf(element, outer) {
      const inherited = lineage(element);
      const setting = (name: string): string | undefined =>
        inherited.map((style) => attribute(child(style, "text-properties"), name)).find(Boolean);
      const test = (name: string, pattern: RegExp): boolean | undefined =>
        setting(name) === undefined ? undefined : pattern.test(setting(name) ?? "");
      return {
        raised: test("text-position", /^(?:super|[1-9])/) ?? outer.raised,
        lowered: test("text-position", /^(?:sub|-)/) ?? outer.lowered,
        struck: test("text-line-through-style", /^(?!none)/) ?? outer.struck,
        bold: test("font-weight", /bold|[6-9]00/) ?? outer.bold,
        italic: test("font-style", /italic/) ?? outer.italic,
      };
    },
    listOf: (element) =>
      element.name === "list"
        ? lists.get(attribute(element, "style-name"))
        : lists.get(
            lineage(element)
              .map((style) => attribute(style, "list-style-name"))
              .find(Boolean),
          ),
    outline: all("outline-style")[0],
    isTitle: (element) => lineage(element).some((style) => attribute(style, "name") === "Title"),
  };
}

/** Counts the next item at `depth` in `counts`, and gives its label. That of a bullet is empty. */
export function nextLabel(
  style: XmlElement | undefined,
  counts: number[],
  depth: number,
  start?: string,
): string {
  const levelAt = (at: number): XmlElement | undefined =>
    style?.children.find((level) => attribute(level, "level") === String(at + 1));
  const startAt = (at: number): number => Number(attribute(levelAt(at), "start-value") ?? 1);
  counts.length = depth + 1;
  counts[depth] = start ? Number(start) : (counts[depth] ?? startAt(depth) - 1) + 1;

  const level = levelAt(depth);
  if (!attribute(level, "num-format")) return "";
  const shown = Number(attribute(level, "display-levels") ?? 1);
  const numbers = Array.from(counts, (count: number | undefined, at) =>
    numeral(count ?? startAt(at), attribute(levelAt(at), "num-format") ?? "1"),
  );
  const [before, after] = [attribute(level, "num-prefix"), attribute(level, "num-suffix")];
  return `${before ?? ""}${numbers.slice(-shown).join(".")}${after ?? ""}`.trim();
}
