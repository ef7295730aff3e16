import type { ResultView } from "../domain";
import { formatBytes, isObject } from "../lib";
import { cellText, toCsv } from "./table-text";

const HTML_EXCERPT_CHARS = 2000;

/** What the model reads in place of a view. */
export function textOfView(view: ResultView): string {
  switch (view.kind) {
    case "markdown":
      return view.text;
    case "code":
      return view.code;
    case "table": {
      const count = `${view.rows.length} ${view.rows.length === 1 ? "row" : "rows"}`;
      const rows = [view.columns, ...view.rows].map((row) => row.map(cellText));
      return `Table, ${count}:\n${toCsv(rows, "\n")}`;
    }
    case "chart":
      return describeChart(view.spec);
    case "image": {
      const size = formatBytes(view.dataUrl.length * 0.75);
      return `[An image (${size}) is shown to the user${view.alt ? `: ${view.alt}` : ""}]`;
    }
    case "html":
      return `[HTML is shown to the user]\n${excerptOf(view.html)}`.trimEnd();
  }
}

export function describeChart({ mark, title }: Record<string, unknown>): string {
  const type = isObject(mark) ? mark.type : mark;
  const name = isObject(title) ? title.text : title;
  const kind = typeof type === "string" ? ` (${type})` : "";
  return `[A chart${kind} is shown to the user${typeof name === "string" ? `: ${name}` : ""}]`;
}

function excerptOf(html: string): string {
  return html
    .replace(/<(script|style)\b.*?(<\/\1>|$)|<[^<>]*>/gis, " ")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, HTML_EXCERPT_CHARS);
}
