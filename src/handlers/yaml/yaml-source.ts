import { type Document, isAlias, isMap, isScalar, type ParsedNode } from "yaml";

/** An error keeps the text from being saved. The others say how something was read. */
export interface YamlProblem {
  /** From 1. */
  line: number;
  message: string;
  severity: "error" | "warning" | "info";
}

/** One YAML document, and a way to remark on a place in it. */
export interface Source {
  text: string;
  document: Document.Parsed;
  remark: (severity: YamlProblem["severity"], at: ParsedNode, message: string) => void;
}

export interface Field {
  /** In its proper spelling. */
  name: string;
  key: ParsedNode;
  /** Undefined where nothing follows the colon. */
  value: ParsedNode | undefined;
}

/** The node, or what it is an alias of. An empty value or a null is undefined. */
export function resolve({ document }: Source, node: ParsedNode | null): ParsedNode | undefined {
  const target = ((isAlias(node) && node.resolve(document)) || node) as ParsedNode | null;
  const isNull = isScalar(target) && target.type === "PLAIN" && /^(|~|null)$/.test(target.source);
  return isNull ? undefined : (target ?? undefined);
}

/** The fields of a mapping. A name may be in any letter case, with or without `_` and `-`. */
export function fieldsOf(source: Source, node: ParsedNode, names: readonly string[]): Field[] {
  if (!isMap(node)) return [];
  const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
  const fields: Field[] = [];
  for (const { key, value } of node.items) {
    const written = String(key);
    const name = names.find((known) => bare(known) === bare(written));
    if (name === undefined)
      source.remark("error", key, `“${written}” is not known here. Use ${listed(names)}.`);
    else if (fields.some((field) => field.name === name))
      source.remark(
        "error",
        key,
        `“${written}” appears twice. Put a line with --- between handlers.`,
      );
    else fields.push({ name, key, value: resolve(source, value) });
  }
  return fields;
}

/** A field's text. Curly quotes, which editors put in place of straight ones, count as quotes. */
export function textOf(source: Source, field: Field | undefined): string | undefined {
  if (!field?.value) return undefined;
  const { name, value } = field;
  if (!isScalar(value)) {
    source.remark("error", value, `“${name}” must be text. If it is, put it in single quotes.`);
    return undefined;
  }
  const curly = value.type === "PLAIN" && /^[“‘„](.*)[”’“]$/s.exec(value.source);
  if (curly) source.remark("info", value, "The curly quotes were read as quotes.");
  return curly ? curly[1] : value.source;
}

export function flagOf(source: Source, field: Field | undefined): boolean | undefined {
  const text = textOf(source, field)?.trim();
  if (!field || text === undefined) return undefined;
  if (/^(true|yes|on)$/i.test(text)) return true;
  if (/^(false|no|off)$/i.test(text)) return false;
  source.remark("error", field.key, `“${field.name}” must be true or false, not “${text}”.`);
  return undefined;
}

export function listed(words: readonly string[]): string {
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words);
}
