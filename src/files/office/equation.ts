import { child, descendants, type XmlElement } from "../../lib";
import { isOn, valueAt } from "./package";

const OPERATORS: Record<string, string> = {
  "∑": "\\sum",
  "∏": "\\prod",
  "∫": "\\int",
  "∬": "\\iint",
  "∭": "\\iiint",
  "∮": "\\oint",
  "⋃": "\\bigcup",
  "⋂": "\\bigcap",
};
const ACCENTS: Record<string, string> = {
  "\u0303": "tilde",
  "\u0304": "bar",
  "\u0305": "bar",
  "\u0307": "dot",
  "\u0308": "ddot",
  "\u20d7": "vec",
};
const FUNCTIONS =
  /(?<![a-z\\])(?:(?:arc)?(?:sin|cos|tan)|sinh|cosh|tanh|cot|sec|csc|log|ln|exp|lim|max|min|det)(?![a-z])/g;

function escaped(text: string): string {
  return text
    .replace(/[\u2061-\u2064\u200b]/g, "")
    .replace(/[\\{}%#$_]/g, (sign) => (sign === "\\" ? "\\backslash " : `\\${sign}`));
}

/** An equation of Word or PowerPoint, as TeX. */
function texOf(element: XmlElement | undefined): string {
  if (!element || /Pr$|^del$/.test(element.name)) return "";
  const { name, children } = element;
  const part = (key: string): string => texOf(child(element, key));
  const setting = (key: string): string | undefined => valueAt(element, `${name}Pr`, key);
  const script = (mark: string, key: string): string => (part(key) ? `${mark}{${part(key)}}` : "");
  const scripts = (): string => script("_", "sub") + script("^", "sup");
  const each = (parent: XmlElement): string[] =>
    parent.children.filter((one) => one.name === "e").map(texOf);

  switch (name) {
    case "r": {
      const text = escaped(
        descendants(element, "t")
          .map((one) => one.text)
          .join(""),
      );
      const isProse = isOn(element, "rPr", "nor") && text.trim();
      return isProse ? `\\text{${text}}` : text.replace(FUNCTIONS, "\\$& ");
    }
    case "f":
      return setting("type") === "noBar"
        ? `{${part("num")} \\atop ${part("den")}}`
        : `\\frac{${part("num")}}{${part("den")}}`;
    case "sSup":
    case "sSub":
    case "sSubSup": {
      const base = part("e").trim();
      return (/^(?:\d+|.|\\[a-z]+)$/u.test(base) ? base : `{${base}}`) + scripts();
    }
    case "sPre":
      return `{}${scripts()}${part("e")}`;
    case "rad":
      return `\\sqrt${part("deg") && `[${part("deg")}]`}{${part("e")}}`;
    case "d": {
      const [open, close] = [setting("begChr") ?? "(", setting("endChr") ?? ")"].map(escaped);
      return `\\left${open || "."} ${each(element).join(setting("sepChr") ?? "|")} \\right${close || "."}`;
    }
    case "nary": {
      const sign = setting("chr") ?? "∫";
      return `${OPERATORS[sign] ?? sign}${scripts()}{${part("e")}}`;
    }
    case "func":
      return `${part("fName")}{${part("e")}}`;
    case "limLow":
      return `\\underset{${part("lim")}}{${part("e")}}`;
    case "limUpp":
      return `\\overset{${part("lim")}}{${part("e")}}`;
    case "acc":
      return `\\${ACCENTS[setting("chr") ?? ""] ?? "hat"}{${part("e")}}`;
    case "bar":
      return `\\${setting("pos") === "top" ? "overline" : "underline"}{${part("e")}}`;
    case "m": {
      const rows = descendants(element, "mr").map((row) => each(row).join(" & "));
      return `\\begin{matrix}${rows.join(" \\\\ ")}\\end{matrix}`;
    }
    case "eqArr":
      return `\\begin{aligned}${each(element).join(" \\\\ ")}\\end{aligned}`;
    default:
      return children.map(texOf).join("");
  }
}

/** An `oMath` in its line, or an `oMathPara` on lines of its own, with Markdown's marks for a formula. */
export function equation(element: XmlElement): string {
  if (element.name === "oMathPara")
    return descendants(element, "oMath")
      .map((line) => `$$${texOf(line).trim()}$$`)
      .join("\n");
  const tex = texOf(element).trim();
  return tex && `$${tex}$`;
}
