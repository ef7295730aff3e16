import { parse } from "@babel/parser";
import type { Node, Statement } from "@babel/types";
import { transform } from "sucrase";
import { fail, messageOf, ok, type Result } from "../../lib";

/**
 * Turns what is typed into the JavaScript console into a module, on the same lines. Its default
 * export runs the code, resolves to the last expression, and hands each top-level name to `keep` as
 * soon as it is declared. Nothing is run here.
 */
export function compileCell(source: string): Result<string, { text: string; line?: number }> {
  try {
    // Sucrase drops a namespace without a word.
    const namespace = statementsOf(source, ["typescript"]).find(isNamespace);
    if (namespace) return failAt("Namespaces are not supported.", namespace.loc?.start.line);
    const { code } = transform(source, {
      transforms: ["typescript"],
      disableESTransforms: true,
      keepUnusedImports: true,
    });
    return ok(asModule(code));
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line;
    return failAt(messageOf(error).replace(/ \(\d+:\d+\)$/, ""), line);
  }
}

function failAt(words: string, line?: number): Result<never, { text: string; line?: number }> {
  return fail({ text: `SyntaxError: ${words}${line ? ` (line ${line})` : ""}`, line });
}

function statementsOf(code: string, plugins: "typescript"[]): Statement[] {
  const { program } = parse(code, {
    sourceType: "module",
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
    plugins,
  });
  // A lone string parses as a directive, but here it is the value.
  const strings = program.directives.map(
    (directive) => ({ ...directive, type: "ExpressionStatement" }) as unknown as Statement,
  );
  return [...strings, ...program.body];
}

function isNamespace(statement: Statement): boolean {
  const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  return node?.type === "TSModuleDeclaration" && !node.declare;
}

function asModule(code: string): string {
  const statements = statementsOf(code, []);
  const textOf = (node: Node): string => code.slice(node.start ?? 0, node.end ?? 0);
  const imports: string[] = [];

  function rewrite(node: Node): string {
    if (node.type === "ImportDeclaration") {
      imports.push(textOf(node));
      return keep(node.specifiers.map((specifier) => specifier.local.name));
    }
    if (node.type === "ExportNamedDeclaration" || node.type === "ExportAllDeclaration")
      return "declaration" in node && node.declaration ? rewrite(node.declaration) : "";
    if (node.type === "ExportDefaultDeclaration")
      return namesOf(node.declaration).length > 0
        ? rewrite(node.declaration)
        : `;(${textOf(node.declaration)});`;
    if (node.type === "ExpressionStatement" && node === statements.at(-1))
      return `;return ${textOf(node)}`;
    return textOf(node) + (node.type.endsWith("Declaration") ? keep(namesOf(node)) : "");
  }

  let body = "";
  let done = 0;
  for (const statement of statements) {
    const text = rewrite(statement);
    const lostLines = textOf(statement).split("\n").length - text.split("\n").length;
    body += code.slice(done, statement.start ?? 0) + text + "\n".repeat(lostLines);
    done = statement.end ?? 0;
  }
  // Imports are hoisted, so they can go last, where they move no line.
  const opening = "export default async function (__keep) {";
  return `${opening}${body.replace(/^#!/, "//")}\n}\n${imports.join("\n")}`;
}

function keep(names: readonly string[]): string {
  const accessors = names.map(
    (name) => `get ${name}(){return ${name}},set ${name}(__v){${name}=__v}`,
  );
  return `;__keep({${accessors.join()}});`;
}

/** The names that a declaration or a pattern binds. */
function namesOf(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => namesOf(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return namesOf(node.id);
    case "Identifier":
      return [node.name];
    case "ObjectPattern":
      return node.properties.flatMap(namesOf);
    case "ArrayPattern":
      return node.elements.flatMap(namesOf);
    case "ObjectProperty":
      return namesOf(node.value);
    case "AssignmentPattern":
      return namesOf(node.left);
    case "RestElement":
      return namesOf(node.argument);
    default:
      return [];
  }
}
