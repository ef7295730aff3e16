import { attribute, child, descendants, type XmlElement } from "../../lib";
import { equation } from "./equation";
import {
  DEEPEST_LEVEL,
  inFont,
  joinRuns,
  linked,
  listItem,
  markdownTable,
  type Run,
} from "./markup";
import { indexed, type Part } from "./package";

function runsOf(element: XmlElement, part: Part): Run[] {
  const { name, children } = element;
  if (name === "br") return [{ text: "\n" }];
  if (name === "oMath" || name === "oMathPara") return [{ text: equation(element) }];
  if (name === "Fallback") return [];
  if (name !== "r" && name !== "fld") return children.flatMap((one) => runsOf(one, part));
  const look = child(element, "rPr");
  const font = (kind: string): string | undefined => attribute(child(look, kind), "typeface");
  const text = inFont(child(element, "t")?.text ?? "", font("latin")).replace(
    /[\uf020-\uf0ff]/g,
    (sign) => inFont(sign, font("sym")),
  );
  const shift = parseFloat(attribute(look, "baseline") ?? "0");
  return [
    {
      text: linked(text, part.address(attribute(child(look, "hlinkClick"), "id"))),
      raised: shift > 0,
      lowered: shift < 0,
      struck: /^(?:sng|dbl)/.test(attribute(look, "strike") ?? ""),
    },
  ];
}

/** A paragraph of a shape, a slide, a diagram or a chart. */
export function drawnText(paragraph: XmlElement, part: Part): string {
  return joinRuns(runsOf(paragraph, part)).trim();
}

export function drawnLines(element: XmlElement | undefined, part: Part): string[] {
  return descendants(element, "p").flatMap((paragraph) => drawnText(paragraph, part) || []);
}

/** SmartArt as an outline. */
function diagram(part: Part): string {
  const points = indexed(descendants(part.xml, "pt"), "modelId");
  const links = descendants(part.xml, "cxn")
    .filter((link) => (attribute(link, "type") ?? "parOf") === "parOf")
    .sort((a, b) => Number(attribute(a, "srcOrd")) - Number(attribute(b, "srcOrd")));
  function below(id: string | undefined, depth: number): string[] {
    const point = points.get(id);
    // Taking it out ends a loop in a damaged file.
    if (!points.delete(id)) return [];
    const text = drawnLines(point, part).join(" ");
    const next = Math.min(DEEPEST_LEVEL, depth + Number(Boolean(text)));
    return [
      ...(text ? [listItem(depth, "", text)] : []),
      ...links.flatMap((link) =>
        attribute(link, "srcId") === id ? below(attribute(link, "destId"), next) : [],
      ),
    ];
  }
  const root = [...points].find(([, point]) => attribute(point, "type") === "doc");
  return below(root?.[0], 0).join("\n");
}

/** The points of a series by their index. Days are counted from the end of 1899, as in a workbook. */
function pointsOf(element: XmlElement | undefined): Map<string | undefined, string> {
  const isDate = /yy|mmm/i.test(descendants(element, "formatCode")[0]?.text ?? "");
  const points = new Map<string | undefined, string>();
  for (const point of descendants(element, "pt")) {
    const [index, text = ""] = [attribute(point, "idx"), child(point, "v")?.text];
    const day = isDate && new Date(Date.UTC(1899, 11, 30 + Number(text))).toJSON();
    const value = /^-?\d+\.\d{15,}(?:e-\d+)?$/i.test(text)
      ? String(Number(Number(text).toPrecision(15)))
      : text;
    points.set(
      index,
      [day ? day.slice(0, 10) : value, points.get(index)].filter(Boolean).join(" "),
    );
  }
  return points;
}

/** A chart as the table of the values that it keeps. */
function chart(part: Part): string {
  const title = drawnLines(child(part.xml, "chartSpace", "chart", "title"), part).join(" ");
  const series = descendants(part.xml, "ser").map((one) => ({
    name: descendants(child(one, "tx"), "v")
      .map(({ text }) => text)
      .join(" "),
    labels: pointsOf(child(one, "cat") ?? child(one, "xVal")),
    values: pointsOf(child(one, "val") ?? child(one, "yVal")),
  }));
  // Series that share their labels share a table.
  const groups = new Map<string, typeof series>();
  for (const one of series) {
    const key = JSON.stringify([...one.labels]);
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  const tables = [...groups.values()].map((group) => {
    const indexes = new Set(
      group.flatMap(({ labels, values }) => [...labels.keys(), ...values.keys()]),
    );
    const rows = [...indexes].map((index) => [
      group[0]?.labels.get(index) ?? String(Number(index) + 1),
      ...group.map(({ values }) => values.get(index) ?? ""),
    ]);
    return markdownTable([["", ...group.map(({ name }) => name)], ...rows]);
  });
  return [title ? `[Chart: ${title}]` : "[Chart]", ...tables].join("\n\n");
}

/** What the element draws from another part: SmartArt or a chart. Undefined for any other element. */
export function graphic(element: XmlElement, part: Part): string | undefined {
  if (element.name !== "relIds" && element.name !== "chart") return undefined;
  const data = part.byId(attribute(element, "dm") ?? attribute(element, "id"));
  return data && (element.name === "chart" ? chart(data) : diagram(data));
}

/** What stands for a picture: the description that its author gave, if that is more than a file's name. */
export function described(description: string | undefined): string {
  const words = description?.replace(/\s+/g, " ").trim();
  return words && !/\.\w{3,4}$/.test(words) ? `[Picture: ${words}]` : "";
}
