import {
  isMap,
  isSeq,
  LineCounter,
  parseAllDocuments,
  type ParsedNode,
  visit,
  type YAMLError,
} from "yaml";
import { LIMITS, PROXY_URL } from "../../domain";
import { formatBytes, utf8 } from "../../lib";
import type { Handler } from "../handler";
import { readEnv } from "./read-env";
import { readPattern } from "./read-pattern";
import {
  type Field,
  fieldsOf,
  flagOf,
  listed,
  resolve,
  type Source,
  textOf,
  type YamlProblem,
} from "./yaml-source";

const OPTIONS = ["multiline", "model_output", "user_input", "env"];
const FIELDS = ["handler_url", "method", "match", "matchPattern", "options", ...OPTIONS];
const METHODS = { whittle: ["GET", "POST"], chatcraft: ["GET", "POST", "PUT", "PATCH", "DELETE"] };

const QUOTE_IT = "If this value holds “: ” or starts with a sign, put it in single quotes.";
const ADVICE: Partial<Record<YAMLError["code"], string>> = {
  BAD_DQ_ESCAPE: "Use single quotes, where a backslash is only a backslash.",
  BAD_SCALAR_START: QUOTE_IT,
  BLOCK_AS_IMPLICIT_KEY: `Check the indentation. ${QUOTE_IT}`,
  UNEXPECTED_TOKEN: QUOTE_IT,
  TAB_AS_INDENT: "Indent with spaces.",
};

export interface Reading {
  /** Those without an error, in order. */
  handlers: (Handler & { line: number })[];
  /** In the order of their lines. */
  problems: YamlProblem[];
}

/** Reads handlers from documents that each hold one, or a list of them. Never throws. */
export function readHandlers(yaml: string): Reading {
  if (yaml.length > LIMITS.handlerYamlBytes || utf8(yaml).length > LIMITS.handlerYamlBytes) {
    const message = `The text is larger than the limit of ${formatBytes(LIMITS.handlerYamlBytes)}.`;
    return { handlers: [], problems: [{ line: 1, severity: "error", message }] };
  }
  const text = tidy(yaml);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const reading: Reading = { handlers: [], problems: [] };
  let errorCount = 0;
  const remark: Source["remark"] = (severity, at, message) => {
    if (severity === "error") errorCount++;
    reading.problems.push({ line: lineAt(at.range[0]), severity, message });
  };

  // The failsafe schema keeps every value as text, so that a value of 007 stays 007.
  const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter };
  for (const document of parseAllDocuments(text, options)) {
    const source = { text, document, remark };
    const error = syntaxError(source);
    if (error) {
      const message = `${error.message.replace(/\.$/, "")}. ${ADVICE[error.code] ?? ""}`.trim();
      const line = lineAt(Math.min(error.pos[0], text.trimEnd().length));
      reading.problems.push({ line, severity: "error", message });
      continue;
    }
    const top = resolve(source, document.contents);
    for (const item of isSeq(top) ? top.items : [top]) {
      const node = item && resolve(source, item);
      const before = errorCount;
      const handler = node && readHandler(source, node);
      if (handler && errorCount === before)
        reading.handlers.push({ ...handler, line: lineAt(node.range[0]) });
    }
  }
  if (text.includes("\ufffd")) {
    const message = "A letter was lost to a wrong encoding. Type it again in place of the \ufffd.";
    reading.problems.push({ line: lineAt(text.indexOf("\ufffd")), severity: "error", message });
  }
  reading.problems.sort((a, b) => a.line - b.line);
  return reading;
}

/** Undoes what pasting does to text, and leaves every line where it was. */
function tidy(yaml: string): string {
  return yaml
    .replace(/\r\n?/g, "\n")
    .replace(/^\ufeff|^```(ya?ml)?[ \t]*$/gm, "")
    .replace(/^[ \u00a0-]*(?:\w+:\u00a0)?|\u00a0$/gm, (gap) => gap.replaceAll("\u00a0", " "));
}

/** The first error, since the rest often follow from it. Escapes in a pattern are repaired later. */
function syntaxError({ document }: Source): YAMLError | undefined {
  if (document.errors.length === 0) return undefined;
  const patterns: ParsedNode["range"][] = [];
  visit(document, {
    Pair(_, { key, value }) {
      if (/^match/i.test(String(key)) && value) patterns.push((value as ParsedNode).range);
    },
  });
  return document.errors.find(
    ({ code, pos: [at] }) =>
      code !== "BAD_DQ_ESCAPE" || !patterns.some(([start, end]) => at >= start && at < end),
  );
}

function readHandler(source: Source, node: ParsedNode): Handler | undefined {
  if (!isMap(node)) {
    source.remark(
      "error",
      node,
      "A handler is a set of lines such as “handler_url: …” and “match: …”.",
    );
    return undefined;
  }
  const fields = fieldsOf(source, node, FIELDS);
  const field = (wanted: string): Field | undefined => fields.find(({ name }) => name === wanted);
  const options = field("options")?.value;
  if (options && !isMap(options))
    source.remark("error", options, "“options” holds indented lines such as “multiline: true”.");
  if (options) fields.unshift(...fieldsOf(source, options, OPTIONS));

  const form = field("matchPattern") && !field("match") ? "chatcraft" : "whittle";
  if (form === "chatcraft")
    source.remark("info", node, "Read as a ChatCraft handler: it gets the message as ?url=.");
  const address = field("handler_url");
  const match = field("match") ?? field("matchPattern");
  if (!address?.value)
    source.remark(
      "error",
      address?.key ?? node,
      "This handler needs a “handler_url”: the address that gets the message.",
    );
  if (!match?.value)
    source.remark(
      "error",
      match?.key ?? node,
      "This handler needs a “match”: the pattern of the messages that it takes.",
    );

  const url = address && readUrl(source, address);
  const method = readMethod(source, field("method"), url === PROXY_URL ? ["GET"] : METHODS[form]);
  const pattern = match && readPattern(source, match, flagOf(source, field("multiline")) ?? false);
  const userInput = flagOf(source, field("user_input")) ?? true;
  const modelOutput = flagOf(source, field("model_output")) ?? false;
  const env = readEnv(source, field("env"));

  if (env.length > 0 && (method === "GET" || form === "chatcraft"))
    source.remark(
      "warning",
      field("env")?.key ?? node,
      "“env” is not sent: secrets never travel in a URL. Use “method: POST” with “match”.",
    );
  if (!userInput && !modelOutput)
    source.remark(
      "warning",
      node,
      "This handler takes nothing: “user_input” and “model_output” are both false.",
    );
  return url && pattern ? { url, method, pattern, userInput, modelOutput, env, form } : undefined;
}

function readUrl(source: Source, field: Field): string | undefined {
  const url = textOf(source, field)?.trim();
  if (url === undefined) return undefined;
  const isFull = /^https?:\/\/\S+$/i.test(url) && URL.canParse(url);
  if (!isFull && !/^\/(?![/\\])\S*$/.test(url))
    source.remark(
      "error",
      field.key,
      `“${url}” is not an address. Start it with https:// or http://, or with / for a path on this site.`,
    );
  else if (isFull && new URL(url).username)
    source.remark(
      "error",
      field.key,
      "Browsers refuse an address that holds a login. Send it in “env”, with POST.",
    );
  else if (/\$\{?[A-Z_]{2}/.test(url))
    source.remark(
      "warning",
      field.key,
      "Secrets are never put into an address. Send them in “env”, with POST.",
    );
  return url;
}

function readMethod(source: Source, field: Field | undefined, allowed: string[]): string {
  const written = textOf(source, field) ?? "GET";
  const method = written.trim().toUpperCase();
  if (field && !allowed.includes(method))
    source.remark("error", field.key, `The method must be ${listed(allowed)}, not “${written}”.`);
  return method;
}
