import type { ResultView } from "../../../domain";
import { isObject } from "../../../lib";

/** A view as a tool gave it: not yet JSON, and with an image that may still have to be read. */
export type RawView =
  | Exclude<ResultView, { kind: "image" | "code" }>
  | { kind: "image"; source: unknown; alt?: string }
  | { kind: "file"; name: string; content: unknown };

/** Marks a returned value as one to show. Plain data that looks like a view stays data. */
export class Shown {
  constructor(readonly view: RawView) {}
}

function textFor(wrapper: string, text: unknown): string {
  if (typeof text !== "string") throw new TypeError(`${wrapper}() takes a string.`);
  return text;
}

export function markdown(text: string): Shown {
  return new Shown({ kind: "markdown", text: textFor("markdown", text) });
}

export function html(text: string): Shown {
  return new Shown({ kind: "html", html: textFor("html", text) });
}

export function chart(spec: unknown): Shown {
  if (!isObject(spec))
    throw new TypeError("chart() takes a Vega-Lite specification, as an object.");
  return new Shown({ kind: "chart", spec });
}

export function image(source: unknown, alt?: string): Shown {
  return new Shown({ kind: "image", source, alt });
}

export function file(name: string, content: unknown): Shown {
  if (typeof name !== "string") throw new TypeError("file() takes a name, and then the content.");
  return new Shown({ kind: "file", name, content });
}

/** Rows are objects, arrays or single values. `columns` picks an object's keys, or heads an array's cells. */
export function table(rows: readonly unknown[], columns?: readonly string[]): Shown {
  if (!Array.isArray(rows) || (columns !== undefined && !Array.isArray(columns)))
    throw new TypeError("table() takes an array of rows, and optionally one of column names.");
  const cells = Array.from(rows, (row: unknown) => (isObject(row) ? row : [row].flat()));
  const names = columns?.map(String) ?? columnsOf(cells);
  return new Shown({
    kind: "table",
    columns: names,
    rows: cells.map((row) => names.map((name, at) => (isObject(row) ? row[name] : row[at]))),
  });
}

function columnsOf(rows: readonly object[]): string[] {
  const names = new Set<string>();
  for (const row of rows)
    for (const key of Object.keys(row))
      names.add(Array.isArray(row) ? `Column ${Number(key) + 1}` : key);
  return [...names];
}
