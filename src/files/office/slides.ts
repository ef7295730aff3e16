import { attribute, child, descendants, type XmlElement } from "../../lib";
import { described, drawnLines, drawnText, graphic } from "./drawing";
import { listItem, markdownTable, numeral } from "./markup";
import type { Part } from "./package";

const STYLES: Record<string, string> = { alphaLc: "a", alphaUc: "A", romanLc: "i", romanUc: "I" };

/** What the layout has a shape for. One that it names without a type holds the slide's content. */
function roleOf(shape: XmlElement): string | undefined {
  const placeholder = child(shape, "nvSpPr", "nvPr", "ph");
  return placeholder && (attribute(placeholder, "type") ?? "content");
}

/** `type` is a style and its punctuation, such as alphaLcParenR. */
function labelOf(count: number, type: string): string {
  const number = numeral(count, STYLES[type.slice(0, 7)] ?? "1");
  if (type.endsWith("ParenBoth")) return `(${number})`;
  return type.endsWith("ParenR") ? `${number})` : `${number}.`;
}

function shapeText(shape: XmlElement, part: Part): string {
  const counts: (number | undefined)[] = [];
  const lines = descendants(child(shape, "txBody"), "p").flatMap((paragraph) => {
    const text = drawnText(paragraph, part);
    if (!text) return [];
    const settings = child(paragraph, "pPr");
    const depth = Math.max(0, Math.min(8, Number(attribute(settings, "lvl")) || 0));
    const numbering = child(settings, "buAutoNum");
    counts.length = depth + 1;
    const count =
      numbering && (counts[depth] ?? Number(attribute(numbering, "startAt") ?? 1) - 1) + 1;
    counts[depth] = count;
    if (count) return listItem(depth, labelOf(count, attribute(numbering, "type") ?? ""), text);
    const isItem = child(settings, "buChar") ?? (roleOf(shape) === "content" || depth > 0);
    return isItem && !child(settings, "buNone") ? listItem(depth, "", text) : text;
  });
  return lines.join("\n");
}

function blocksOf(element: XmlElement, part: Part): string[] {
  const { name, children } = element;
  const facts = children[0] && child(children[0], "cNvPr");
  if (name === "Fallback" || /^(?:1|true)$/.test(attribute(facts, "hidden") ?? "")) return [];
  if (name === "pic") return [described(attribute(facts, "descr"))];
  if (name === "sp")
    return /^(?:title|ctrTitle|sldNum|sldImg)$/.test(roleOf(element) ?? "")
      ? []
      : [shapeText(element, part)];
  if (name === "tbl") {
    const rows = descendants(element, "tr").map((row) =>
      descendants(row, "tc").map((cell) => drawnLines(cell, part).join("\n")),
    );
    return [markdownTable(rows)];
  }
  const drawn = graphic(element, part);
  return drawn ? [drawn] : children.flatMap((one) => blocksOf(one, part));
}

/** Each slide under its number and title, with the speaker's notes and the comments on it. */
export function slidesToMarkdown(main: Part): string {
  const order = descendants(child(main.xml, "presentation", "sldIdLst"), "sldId");
  const slides = order.flatMap(
    (entry) => main.byId(/:id=["']([^"']+)/.exec(entry.attributes)?.[1]) ?? [],
  );
  return slides
    .flatMap((slide, index) => {
      const titles = descendants(slide.xml, "sp").filter(
        (shape) => /title$/i.test(roleOf(shape) ?? "") && roleOf(shape) !== "subTitle",
      );
      const title = [...new Set(titles.flatMap((shape) => drawnLines(shape, slide)))]
        .join(" ")
        .replaceAll("\n", " ");
      const isHidden = /^(?:0|false)$/.test(attribute(child(slide.xml, "sld"), "show") ?? "");
      const notes = slide
        .byType("notesSlide")
        .flatMap((page) =>
          descendants(page.xml, "sp").flatMap((shape) =>
            /^(?:sldNum|hdr|ftr|dt)$/.test(roleOf(shape) ?? "") ? [] : drawnLines(shape, page),
          ),
        );
      const comments = slide
        .byType("comments")
        .flatMap((part) => [
          ...descendants(part.xml, "text").map(({ text }) => text),
          ...drawnLines(part.xml, part),
        ]);
      return [
        `## Slide ${index + 1}${isHidden ? " (hidden)" : ""}${title && `: ${title}`}`,
        ...blocksOf(slide.xml, slide),
        notes.length > 0 && `Notes: ${notes.join("\n")}`,
        ...comments.map((comment) => `Comment: ${comment}`),
      ];
    })
    .filter(Boolean)
    .join("\n\n");
}
