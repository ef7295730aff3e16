import { parse } from "yaml";
import {
  decodeText,
  fail,
  isObject,
  type JsonObject,
  listIn,
  messageOf,
  ok,
  parseJson,
  type Result,
} from "../../lib";
import {
  type Api,
  type Body,
  entriesIn,
  type Operation,
  type Parameter,
  resolved,
  textIn,
} from "./api";
import { readCredentials } from "./credentials";

const METHODS = ["get", "put", "post", "delete", "patch", "head", "options"];
const PLACES = ["path", "query", "header"] as const;
/** OpenAPI has the first three ignored, and a browser sets the rest itself. */
const NOT_OURS = /^(accept|content-type|authorization|content-length|host|origin|user-agent)$/i;
const BODY_KINDS: [Body["kind"], RegExp][] = [
  ["json", /[/+]json\b|^\*\/\*/i],
  ["form", /^application\/x-www-form-urlencoded/i],
  ["multipart", /^multipart\/form-data/i],
  ["text", /^text\/|[/+](xml|yaml)\b/i],
  ["file", /./],
];

/** Reads an OpenAPI 3 document, in JSON or YAML and in any usual encoding. */
export function readDocument(bytes: Uint8Array, address?: string): Result<Api> {
  const parsed = parseDocument(decodeText(bytes).replace(/\cZ$/, "").trimEnd());
  if (!parsed.ok) return parsed;
  const document = parsed.value;
  const requirements: unknown[] = [];
  const operations = entriesIn(document.paths).flatMap(([path, value]) => {
    const item = resolved(document, value);
    return Object.entries(item).flatMap(([method, own]) => {
      if (!path.startsWith("/") || !METHODS.includes(method.toLowerCase()) || !isObject(own))
        return [];
      requirements.push(own.security ?? document.security);
      const [server] = serversIn(own.servers ?? item.servers, address);
      return { ...readOperation(document, method.toUpperCase(), path, own, item), server };
    });
  });
  if (operations.length === 0) return fail("The document describes no operation to call.");
  const servers = listIn(document.servers).length > 0 ? document.servers : [{ url: "/" }];
  return ok({
    title: textIn(resolved(document, document.info).title) || "An API",
    servers: serversIn(servers, address),
    ...readCredentials(document, requirements),
    operations,
    document,
  });
}

function parseDocument(text: string): Result<JsonObject> {
  if (/^\s*<(!doctype|html)/i.test(text))
    return fail("That is a web page. Use the document that it shows, often at /openapi.json.");
  let document = parseJson(text);
  try {
    const lenient = {
      merge: true,
      uniqueKeys: false,
      maxAliasCount: 10_000,
      logLevel: "error",
    } as const;
    document ??= parse(text.replace(/\r\n?/g, "\n"), lenient);
  } catch (error) {
    return fail(`That is neither JSON nor YAML: ${messageOf(error).split(/:?\n/)[0]}`);
  }
  if (isObject(document) && /^3(\.|$)/.test(textIn(document.openapi))) return ok(document);
  return fail(
    isObject(document) && document.swagger
      ? "That is a Swagger 2 document. Convert it to OpenAPI 3 first, as Swagger Editor can."
      : 'That is not an OpenAPI 3 document: it has no line such as "openapi: 3.1.0".',
  );
}

/** Whole addresses without a final slash, with each variable at its default. */
function serversIn(servers: unknown, address: string | undefined): string[] {
  const urls = listIn(servers).flatMap((server) => {
    if (!isObject(server)) return [];
    const variables = new Map(entriesIn(server.variables));
    const url = textIn(server.url).replace(/\{([^}]*)\}/g, (whole, name: string) => {
      const variable = variables.get(name);
      return isObject(variable) ? textIn(variable.default) : whole;
    });
    return URL.canParse(url, address) ? new URL(url, address).href.replace(/\/+$/, "") : [];
  });
  return [...new Set(urls)];
}

function readOperation(
  document: JsonObject,
  method: string,
  path: string,
  own: JsonObject,
  item: JsonObject,
): Operation {
  const inPath = (path.match(/(?<=\{)[^{}]+(?=\})/g) ?? []).map((name) => ({ name, in: "path" }));
  const declared = [...listIn(item.parameters), ...listIn(own.parameters)].map((one) =>
    resolved(document, one),
  );
  // Of two with one name and place the later counts. A placeholder that nothing declares is text.
  const all = [
    ...new Map<string, JsonObject>(
      [...inPath, ...declared].map((one) => [
        `${textIn(one.in).toLowerCase()}  ${textIn(one.name)}`,
        one,
      ]),
    ).values(),
  ];
  const cookie = all.find((one) => one.in === "cookie" && one.required === true);
  const hasBody = method !== "GET" && method !== "HEAD";
  const isElsewhere = (value: unknown): boolean =>
    isObject(value) && "$ref" in value && Object.keys(resolved(document, value)).length === 0;
  return {
    id: `${method} ${path}`,
    ...{ method, path },
    name: textIn(own.operationId) || `${method} ${path.replaceAll("{", "by ")}`,
    summary: textIn(own.summary ?? item.summary),
    description: textIn(own.description ?? item.description),
    tag: textIn(listIn(own.tags)[0]) || "Operations",
    isDeprecated: own.deprecated === true,
    parameters: all.flatMap((one) => readParameter(one, path) ?? []),
    body: hasBody ? readBody(resolved(document, own.requestBody)) : undefined,
    obstacle: cookie
      ? `It needs the cookie ${textIn(cookie.name)}, which a tool cannot send.`
      : [own.requestBody, ...listIn(own.parameters), ...listIn(item.parameters)].some(isElsewhere)
        ? "A part of it is not in this document. Bundle the files into one."
        : undefined,
  };
}

function readParameter(given: JsonObject, path: string): Parameter | undefined {
  const name = textIn(given.name);
  const place = PLACES.find((one) => one === textIn(given.in).toLowerCase());
  const isSent =
    place === "query" ||
    (place === "header" && !NOT_OURS.test(name)) ||
    (place === "path" && path.includes(`{${name}}`));
  if (!name || !place || !isSent) return undefined;
  const [type = "", content] = entriesIn(given.content)[0] ?? [];
  const style = /json/i.test(type)
    ? "json"
    : textIn(given.style) || (place === "query" ? "form" : "simple");
  return {
    ...{ name, in: place, style },
    isRequired: place === "path" || given.required === true,
    description: textIn(given.description),
    schema: (isObject(content) ? content.schema : given.schema) ?? { type: "string" },
    explodes: typeof given.explode === "boolean" ? given.explode : style === "form",
  };
}

function readBody({ content, required, description }: JsonObject): Body | undefined {
  for (const [kind, pattern] of BODY_KINDS) {
    const [type, media] = entriesIn(content).find(([key]) => pattern.test(key)) ?? [];
    if (type === undefined) continue;
    const schema = isObject(media) ? media.schema : undefined;
    return { kind, type, schema, isRequired: required === true, description: textIn(description) };
  }
  return undefined;
}
