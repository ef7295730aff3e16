import { allProperties, type JsonObject, listIn } from "../../lib";
import { type Body, type Operation, type Parameter, resolved } from "./api";
import { createNamer, docComment, indented, keyText, literal } from "./source-text";
import { FILE_WORDS, isFile, type Member, type TypeWriter } from "./type-writer";

const DESCRIPTION_CHARS = 900;
const LINE_CHARS = 70;
const SEPARATORS: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|" };

/** What the code of an operation uses, so that neither a tool nor an argument may be named so. */
export const USED_NAMES = `request pairs joined step multipart uploads secret file files fetch btoa
  encodeURIComponent BASE JSON URLSearchParams`.split(/\s+/);

export interface WrittenOperation {
  code: string;
  /** Those of the shared functions that it calls. */
  calls: string[];
}

const inTemplate = (text: string): string => literal(text).slice(1, -1).replace(/`|\$/g, "\\$&");

/** An operation as an exported function. Its parameters are arguments, and so is `body`. */
export function writeOperation(
  operation: Operation,
  name: string,
  document: JsonObject,
  types: TypeWriter,
): WrittenOperation {
  const { method, path, parameters, body, server } = operation;
  const newName = createNamer(USED_NAMES);
  const bodyName = body && newName("body");
  const locals = new Map(parameters.map((parameter) => [parameter, newName(parameter.name)]));
  const calls = new Set<string>();
  const call = (helper: string, ...args: string[]): string => {
    calls.add(helper);
    return `${helper}(${args.join(", ")})`;
  };

  /** The parameter's value in the form that its style asks for. */
  function valueOf(parameter: Parameter): string {
    const { style, explodes } = parameter;
    const local = locals.get(parameter) ?? "";
    if (style === "json") return `JSON.stringify(${local})`;
    const isLeftToPairs = parameter.in === "query" && (explodes || style === "deepObject");
    if (
      isLeftToPairs ||
      !kindsOf(document, parameter.schema).some((kind) => /array|object/.test(kind))
    )
      return local;
    const between = SEPARATORS[style] ?? (style === "label" && explodes ? "." : ",");
    const marks = explodes ? [between, "="] : between === "," ? [] : [between];
    return call("joined", local, ...marks.map(literal));
  }

  function fieldsIn(place: Parameter["in"]): string[] {
    return parameters
      .filter((parameter) => parameter.in === place)
      .map((parameter) => {
        const [key, value] = [keyText(parameter.name), valueOf(parameter)];
        const isSpread = parameter.style === "form" && parameter.explodes;
        if (isSpread && kindsOf(document, parameter.schema).join() === "object")
          return `...${value}`;
        return key === value ? key : `${key}: ${value}`;
      });
  }

  const steps = path.split(/\{([^{}]+)\}/).map((piece, index) => {
    const parameter =
      index % 2 === 1 && parameters.find((one) => one.in === "path" && one.name === piece);
    if (!parameter) return inTemplate(piece);
    const start = { label: ".", matrix: `;${piece}=` }[parameter.style] ?? "";
    return `${inTemplate(start)}\${${call("step", valueOf(parameter))}}`;
  });

  function bodyText({ kind, schema }: Body, local: string): string {
    if (kind === "json") return `JSON.stringify(${local})`;
    if (kind === "form") return `new URLSearchParams(pairs(${local}))`;
    if (kind === "text") return local;
    if (kind === "file") return `(await ${call("uploads", local)})[0]`;
    const files = Object.entries(allProperties(schema, document).properties)
      .filter(([, field]) => isFile(document, field))
      .map(([field]) => {
        const member = `${local}?.${keyText(field) === field ? field : `[${literal(field)}]`}`;
        return `${keyText(field)}: await ${call("uploads", member)}`;
      });
    return call("multipart", files.length > 0 ? braced([`...${local}`, ...files]) : local);
  }

  const groups = {
    query: fieldsIn("query"),
    headers: [...fieldsIn("header"), ...typeHeader(body)],
  };
  const parts = [
    ...Object.entries(groups).flatMap(([key, fields]) =>
      fields.length > 0 ? `${key}: ${braced(fields)}` : [],
    ),
    ...(body && bodyName ? [`body: ${bodyText(body, bodyName)}`] : []),
  ];
  const address = `\`${server ? inTemplate(server) : "${BASE}"}${steps.join("")}\``;
  const args = [literal(method), address, ...(parts.length > 0 ? [braced(parts, 40)] : [])];

  const members = [
    ...[...locals].map(([parameter, local]) => memberOf(parameter, local, document)),
    ...(body && bodyName ? [bodyMember(body, bodyName)] : []),
  ];
  const signature =
    members.length > 0
      ? `${braced(members.map((member) => member.name))}: ${types.objectOf(members)}`
      : "";
  return {
    code: `${docComment(wordsFor(operation), DESCRIPTION_CHARS)}export async function ${name}(${signature}) {\n${indented(`return request(${args.join(", ")});`)}\n}`,
    calls: [...calls],
  };
}

function braced(fields: readonly string[], mostChars = LINE_CHARS): string {
  const line = `{ ${fields.join(", ")} }`;
  return line.length <= mostChars ? line : `{\n${indented(fields.join(",\n"))},\n}`;
}

/** The types that a schema or its alternatives have, without null. */
function kindsOf(document: JsonObject, given: unknown): string[] {
  const schema = resolved(document, given);
  const all = [schema, ...[schema.allOf, schema.anyOf, schema.oneOf].flatMap(listIn)];
  const kinds = all.flatMap((one) => {
    const { type, properties } = resolved(document, one);
    return [type ?? (properties ? "object" : [])].flat().map(String);
  });
  return [...new Set(kinds)].filter((kind) => kind !== "null");
}

/** The browser names the type of a form, and of a file whose type is left open. */
function typeHeader(body: Body | undefined): string[] {
  if (!body || body.kind === "form" || body.kind === "multipart") return [];
  const type = !body.type.includes("*") ? body.type : body.kind === "json" && "application/json";
  return type ? [`"Content-Type": ${literal(type)}`] : [];
}

function memberOf(
  { schema, isRequired, description }: Parameter,
  name: string,
  document: JsonObject,
): Member {
  // It is sent as text, so one with more digits than a number holds can arrive whole.
  const { format, enum: values } = resolved(document, schema);
  const isLong = format === "int64" && !values && kindsOf(document, schema).join() === "integer";
  return { name, schema, isRequired, description, type: isLong ? "number | string" : undefined };
}

function bodyMember({ kind, type, schema, isRequired, description }: Body, name: string): Member {
  if (kind !== "text" && kind !== "file") return { name, schema, isRequired, description };
  const words = `${description} ${kind === "file" ? FILE_WORDS : `As ${type}.`}`;
  return { name, schema: { type: "string" }, isRequired, description: words };
}

function wordsFor({ id, summary, description, isDeprecated }: Operation): string {
  const sentences = [
    isDeprecated && "Deprecated",
    description.startsWith(summary) ? "" : summary,
    description,
  ];
  const words = sentences.flatMap((text) => (text ? text.replace(/(?<=[\p{L}\p{N}])$/u, ".") : []));
  return words.join(" ") || id;
}
