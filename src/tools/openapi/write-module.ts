import { LIMITS } from "../../domain";
import { fail, formatBytes, ok, parseWebAddress, type Result, utf8 } from "../../lib";
import { grantableOrigin } from "../permissions";
import type { Api, Credential, Key, Operation } from "./api";
import SHARED from "./request.ts.txt?raw";
import { createNamer, docComment, literal } from "./source-text";
import { createTypeWriter } from "./type-writer";
import { USED_NAMES, writeOperation } from "./write-operation";

/** Exports that mean something else to the compiler. */
const RESERVED_EXPORTS = "permissions prompt timeout hooks actions parameters then".split(" ");
const ALWAYS_USED = ["request", "pairs"];

interface Choices {
  /** The base address, as it was typed. */
  server: string;
  credential: Credential | undefined;
  operations: readonly Operation[];
  /** The names that other tools have. */
  taken: readonly string[];
}

/** The source of a module with one tool for each chosen operation. Nothing in the document becomes code. */
export function writeModule({ title, document }: Api, choices: Choices): Result<string> {
  const { credential, operations, taken } = choices;
  const base = parseWebAddress(choices.server);
  if (!base) return fail("Enter the API's base address, such as https://api.example.com/v1.");
  const addresses = [...new Set(operations.map(({ server }) => server ?? base.href))];
  const closed = addresses.find((address) => !grantableOrigin(address));
  if (closed) return fail(`A tool cannot be allowed to reach ${closed}. Use another address.`);

  const types = createTypeWriter(document);
  const newName = createNamer([...USED_NAMES, ...RESERVED_EXPORTS, ...taken]);
  const written = operations.map((operation) =>
    writeOperation(operation, newName(snakeCase(operation.name)), document, types),
  );
  // A secret is named after the host, so that a document cannot ask for one that is meant for another.
  const newSecret = createNamer([]);
  const keys = (credential?.keys ?? []).map((key) => {
    const kind = { bearer: "token", basic: "login", header: "key", query: "key" }[key.in];
    const ending = "name" in key && credential?.keys.length !== 1 ? key.name : kind;
    return {
      key,
      secret: newSecret(`${base.hostname.replace(/^(?=\d)/, "api ")} ${ending}`.toUpperCase()),
    };
  });
  const calls = new Set([...ALWAYS_USED, ...written.flatMap((operation) => operation.calls)]);
  const imports = ["file", calls.has("uploads") && "files", keys.length > 0 && "secret"];
  const listOf = (texts: Iterable<unknown>): string => `[${[...texts].map(literal).join(", ")}]`;
  const permissions = [
    `network: ${listOf(new Set(addresses.map(grantableOrigin)))}`,
    keys.length > 0 && `secrets: ${listOf(keys.map(({ secret }) => secret))}`,
    calls.has("uploads") && "files: true",
  ].filter(Boolean);

  const source = [
    `${docComment(`${title}, written from its OpenAPI document.`, 200)}import { ${imports.filter(Boolean).join(", ")} } from "whittle";`,
    `export const permissions = {\n${permissions.map((line) => `  ${line},\n`).join("")}};`,
    `const BASE = ${literal(`${base.origin}${base.pathname}`.replace(/\/+$/, ""))};`,
    ...written.map(({ code }) => code),
    ...types.declarations(),
    ...sharedCode(calls).map((code) =>
      code.replace("  // KEYS\n", () =>
        keys.map(({ key, secret }) => `  ${keyLine(key, secret)}\n`).join(""),
      ),
    ),
  ].join("\n\n");
  return utf8(source).length < LIMITS.toolSourceBytes
    ? ok(`${source}\n`)
    : fail(
        `These operations make a module of over ${formatBytes(LIMITS.toolSourceBytes)}. Tick fewer.`,
      );
}

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|_+/g, " ").toLowerCase();
}

/** The declarations of `request.ts.txt`, without the functions that nothing calls. */
function sharedCode(calls: ReadonlySet<string>): string[] {
  return SHARED.trim()
    .split("\n\n")
    .filter((code) => calls.has(/^(?:async )?function (\w+)/m.exec(code)?.[1] ?? "request"));
}

function keyLine(key: Key, secret: string): string {
  const value = `secret(${literal(secret)})`;
  if ("name" in key)
    return `${key.in === "query" ? "url.searchParams" : "headers"}.set(${literal(key.name)}, ${value});`;
  const credentials = key.in === "basic" ? `Basic \${btoa(${value})}` : `Bearer \${${value}}`;
  return `headers.set("Authorization", \`${credentials}\`);`;
}
