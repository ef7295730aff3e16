import { romanNumeral, smallText } from "../../lib";

export interface Look {
  raised?: boolean;
  lowered?: boolean;
  struck?: boolean;
  bold?: boolean;
  italic?: boolean;
}

/** A piece of a paragraph. Without a look it is finished Markdown, such as a link or a formula. */
export interface Run extends Look {
  text: string;
}

export const DEEPEST_LEVEL = 8;

const LOOKS = ["raised", "lowered", "struck", "bold", "italic"] as const;

/** What the letters A to Z and a to z look like in the Symbol font, and its other signs by code. */
const SYMBOL_LETTERS = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ";
const SYMBOL_SIGNS = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…||↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑";
const WINGDINGS: Record<number, string> = {
  0x6f: "☐",
  0xa8: "☐",
  0x78: "☒",
  0xfd: "☒",
  0xfe: "☑",
  0xfb: "✗",
  0xfc: "✓",
  0xdf: "←",
  0xe0: "→",
  0x4a: "☺",
  0x4c: "☹",
};

/** Text as it looks in a font of signs. In Symbol, the m of "mg" is a μ. */
export function inFont(text: string, font: string | undefined): string {
  const isSymbol = /^symbol$/i.test(font ?? "");
  if (!isSymbol && !/^wingdings$/i.test(font ?? "")) return text;
  return text.replace(/[!-ÿ\uf020-\uf0ff]/g, (sign) => {
    const code = sign.charCodeAt(0) & 0xff;
    if (!isSymbol) return WINGDINGS[code] ?? "•";
    return SYMBOL_LETTERS[code - 0x41] ?? SYMBOL_SIGNS[code - 0xa0] ?? String.fromCharCode(code);
  });
}

/** Text with the marks of its look. They touch its words, as Markdown needs. */
export function styled(text: string, look: Look): string {
  return text.replace(/\S(?:.*\S)?/g, (words) => {
    const shifted = look.raised
      ? smallText(words, "sup")
      : look.lowered
        ? smallText(words, "sub")
        : words;
    const mark = `${look.bold ? "**" : ""}${look.italic ? "*" : ""}`;
    return look.struck ? `~~${shifted}~~` : mark + shifted + mark;
  });
}

/** Editors split text into runs at will, so those that look alike are joined before they are marked. */
export function joinRuns(runs: readonly Run[]): string {
  const joined: Run[] = [];
  for (const run of runs) {
    const last = joined.at(-1);
    if (last && LOOKS.every((look) => !last[look] === !run[look])) last.text += run.text;
    else if (run.text) joined.push({ ...run });
  }
  const touch = (left = "", right = ""): boolean =>
    /[\p{L}\p{N}]$/u.test(left) && /^[\p{L}\p{N}]/u.test(right);
  return joined
    .map((run, at) => {
      // Inside a word or a number, stars would read as arithmetic.
      const isInside =
        touch(joined[at - 1]?.text, run.text) || touch(run.text, joined[at + 1]?.text);
      const isPlain = isInside || run.raised || run.lowered || !/[\p{L}\p{N}]/u.test(run.text);
      return styled(run.text, isPlain ? { ...run, bold: false, italic: false } : run);
    })
    .join("");
}

export function linked(text: string, address: string | undefined): string {
  if (!address || address.startsWith("#") || address === text || !text.trim()) return text;
  return `[${text}](${address.replace(/[ ()]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)})`;
}

/** A list's number in one of the styles 1, a, A, i and I. */
export function numeral(count: number, style: string): string {
  if (count < 1 || count > 3999 || !/^[ai]$/i.test(style)) return String(count);

  const small =
    style.toLowerCase() === "a"
      ? String.fromCharCode(97 + ((count - 1) % 26)).repeat(Math.ceil(count / 26))
      : romanNumeral(count);
  return style === style.toLowerCase() ? small : small.toUpperCase();
}

/** An item under its label. One that Markdown lacks, such as (a) or 2.1, follows a bullet. */
export function listItem(depth: number, label: string, text: string): string {
  const marker = /^\d{1,9}[.)]$/.test(label) ? label : `- ${label}`.trim();
  return `${"   ".repeat(Math.min(depth, DEEPEST_LEVEL))}${marker} ${text}`;
}

export function heading(level: number, label: string, text: string): string {
  return ["#".repeat(Math.min(6, level)), label, text].filter(Boolean).join(" ");
}

/** The first row is the header. Short rows are filled, since Markdown drops what is beyond the header. */
export function markdownTable(rows: readonly string[][]): string {
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const [head, ...body] = rows.map((row) =>
    Array.from({ length: width }, (_, at) =>
      (row[at] ?? "").replaceAll("\n", "<br>").replace(/(?<!\\)\|/g, "\\|"),
    ),
  );
  if (!head || !rows.some((row) => row.some(Boolean))) return "";
  return [head, head.map(() => "---"), ...body]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}
