import { child, descendants, type XmlElement } from "../../lib";
import { DEEPEST_LEVEL, numeral } from "./markup";
import { indexed, isOn, valueAt } from "./package";

const STYLES: Record<string, string> = {
  lowerLetter: "a",
  upperLetter: "A",
  lowerRoman: "i",
  upperRoman: "I",
};

/** The label is empty for a bullet. */
type Numbering = (id: string, depth: number) => string | undefined;

/** Makes the function that gives each numbered paragraph its label, in the order of the document. */
export function createNumbering(xml: XmlElement | undefined): Numbering {
  const lists = indexed(descendants(xml, "num"), "numId");
  const all = descendants(xml, "abstractNum");
  const designs = indexed(all, "abstractNumId");
  // Lists of one design count on from each other, unless one says that it starts anew.
  const counts = new Map<XmlElement, (number | undefined)[]>();
  const started = new Set<string>();

  return (id, depth) => {
    const list = lists.get(id);
    const own = designs.get(valueAt(list, "abstractNumId"));
    const shared = valueAt(own, "numStyleLink");
    const design = (shared && all.find((one) => valueAt(one, "styleLink") === shared)) || own;
    if (!design) return id === "0" ? undefined : "";
    const overrides = indexed(descendants(list, "lvlOverride"), "ilvl");
    const levelAt = (at: number): XmlElement | undefined =>
      child(overrides.get(String(at)), "lvl") ?? descendants(design, "lvl")[at];
    const restartAt = (at: number): string | undefined =>
      valueAt(overrides.get(String(at)), "startOverride");
    const startAt = (at: number): number =>
      Number(restartAt(at) ?? valueAt(levelAt(at), "start") ?? 1);

    const count = counts.get(design) ?? [];
    counts.set(design, count);
    if (restartAt(depth) && !started.has(`${id} ${depth}`)) count[depth] = undefined;
    started.add(`${id} ${depth}`);
    for (let at = 0; at <= DEEPEST_LEVEL; at++) {
      if (at < depth) count[at] ??= startAt(at);
      else if (at === depth) count[at] = (count[at] ?? startAt(at) - 1) + 1;
      else if (valueAt(levelAt(at), "lvlRestart") !== "0") count[at] = undefined;
    }

    const level = levelAt(depth);
    if ((valueAt(level, "numFmt") ?? "bullet") === "bullet") return "";
    const label = (valueAt(level, "lvlText") ?? `%${depth + 1}.`).replace(
      /%(\d)/g,
      (_, digit: string) => {
        const at = Number(digit) - 1;
        const format = isOn(level, "isLgl") ? "" : (valueAt(levelAt(at), "numFmt") ?? "");
        const number = numeral(count[at] ?? startAt(at), STYLES[format] ?? "1");
        return format === "none" ? "" : number.padStart(format === "decimalZero" ? 2 : 1, "0");
      },
    );
    return label.trim() || undefined;
  };
}
