import { isScalar, parse, type ParsedNode } from "yaml";
import { messageOf } from "../../lib";
import type { Pattern } from "../handler";
import { type Field, type Source, textOf } from "./yaml-source";

/** Escapes that mean the same to YAML and to a regular expression, or that only YAML needs. */
const SHARED_ESCAPE = /^\\(["\\/\n tnrfv]|x[\da-fA-F]{2}|u[\da-fA-F]{4})$/;
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|[^])/g;

/** A `match` as its writer meant it. Each repair is one that makes an impossible pattern possible. */
export function readPattern(source: Source, field: Field, multiline: boolean): Pattern | undefined {
  const written = textOf(source, field);
  const node = field.value;
  if (written === undefined || !isScalar(node)) return undefined;
  const reasons: string[] = [];
  const flags = new Set(multiline ? "m" : "");
  let text = written;

  if (node.type === "QUOTE_DOUBLE") text = unquote(source, node, reasons) ?? written;
  else if (node.type?.startsWith("BLOCK")) text = text.replace(/\n+$/, "");
  else if (node.type === "PLAIN" && /^[ \t]+#\S/.test(source.text.slice(node.range[1])))
    source.remark(
      "warning",
      node,
      "YAML takes all from “ #” on for a comment. If it belongs to the pattern, put the pattern in single quotes.",
    );

  const literal = /^\/([$^].*)\/([gimsu]*)$/s.exec(text);
  const inline = /^\(\?([ims]+)\)(.*)$/s.exec(text);
  if (literal ?? inline) {
    text = literal?.[1] ?? inline?.[2] ?? "";
    for (const flag of literal?.[2] ?? inline?.[1] ?? "") if (flag !== "g") flags.add(flag);
    reasons.push(literal ? "the slashes around it were taken off" : "its (?…) was taken for flags");
  }
  if (/^\$(?!$|\||\\[nrs]|[\n\r])/.test(text)) {
    text = `^${text.slice(1)}`;
    reasons.push("a leading $ could never match, so it was taken for ^");
  }
  if (/\\[pP]\{/.test(text)) flags.add("u");

  const pattern = { source: text, flags: [...flags].sort().join("") };
  try {
    new RegExp(pattern.source, pattern.flags);
  } catch (error) {
    const cause = messageOf(error).split(": ").at(-1) ?? "";
    source.remark("error", node, `The pattern is not a valid regular expression: ${cause}.`);
    return undefined;
  }
  const shown = `“${text}”${pattern.flags && ` with the flags ${pattern.flags}`}`;
  if (reasons.length > 0) source.remark("info", node, `Read as ${shown}: ${reasons.join("; ")}.`);
  if (text === "")
    source.remark("error", node, "The pattern is empty. To match every message, use .*");
  return pattern;
}

/**
 * A double-quoted pattern with its regular-expression escapes kept. YAML refuses `\S`, and would
 * turn `\b` into a backspace. Undefined if the quotes are broken, which YAML itself reports.
 */
function unquote({ text }: Source, { range }: ParsedNode, reasons: string[]): string | undefined {
  const kept = new Set<string>();
  const repaired = text.slice(range[0], range[1]).replace(ESCAPE, (escape) => {
    if (SHARED_ESCAPE.test(escape)) return escape;
    kept.add(escape);
    return `\\${escape}`;
  });
  if (kept.size > 0)
    reasons.push(
      `${[...kept].join(" ")} was kept for the pattern, though YAML wants \\\\ in double quotes`,
    );
  try {
    return String(parse(repaired.replaceAll("\n", "\n ")));
  } catch {
    return undefined;
  }
}
