import type { File, Node } from "@babel/types";
import { isObject, type JsonObject } from "../../../lib";
import type { CompiledModule, EntryPoint } from "../compiled";
import type { Schema } from "../schemas/schema";
import type { Scope } from "../scope";
import { descendants, lineOf, nameOf, SourceError } from "../syntax";

// A zod schema is code, so only a run gives its JSON Schema. That is then stored with the module,
// like any computed value. The code that is written here calls on sandbox/inside/zod.ts.

const HELPERS = "__whittleZod";
const INFERRING = ["infer", "input", "output", "TypeOf"];

/** Ends the reading of a module's tools at a schema that has not been run for. */
export class NotComputed extends Error {}

export interface ZodSchemas {
  /** The schemas that types are inferred from, and that have not been run for. */
  unread: CompiledModule["unread"];
  /** The expression that gives a variable's JSON Schema, if it holds a zod schema, and else its value. */
  describe(local: string): string;
  /** The schema of `z.infer<typeof X>`, or undefined for any other type. What it refers to joins `definitions`. */
  inferred(type: Node, definitions: Map<string, Schema>): Schema | undefined;
  /** Has each argument whose type is inferred parsed by its schema. */
  parseEach(entry: EntryPoint, types: readonly (Node | undefined)[]): EntryPoint;
  /** Has all the arguments parsed by the variable, if that holds a zod schema. */
  parseAll(entry: EntryPoint, local: string): EntryPoint;
  /** What must follow the module's code for all of this. */
  epilogue(): string;
}

/** Undefined unless the module imports zod. */
export function readZodSchemas(
  file: File,
  scope: Scope,
  computed: JsonObject,
): ZodSchemas | undefined {
  const imported = file.program.body.flatMap((node) =>
    node.type === "ImportDeclaration" && isZod(node.source.value) ? node.specifiers : [],
  );
  if (imported.length === 0) return undefined;
  const locals = imported.map(({ local }) => local.name);
  const lines = [`import { ${HELPERS} } from "zod";`];
  const keyOf = (name: string): string => `typeof ${name}`;
  const describe = (local: string): string => `${HELPERS}.describe(${local})`;

  /** The `X` of `z.infer<typeof X>`. */
  function sourceOf(type: Node): string | undefined {
    if (type.type !== "TSTypeReference") return undefined;
    const { typeName, typeParameters } = type;
    const isInferring =
      typeName.type === "TSQualifiedName"
        ? locals.includes(nameOf(typeName.left) ?? "") && INFERRING.includes(typeName.right.name)
        : locals.includes(typeName.name);
    const query = typeParameters?.params[0];
    const name = isInferring && query?.type === "TSTypeQuery" ? nameOf(query.exprName) : undefined;
    return name !== undefined && scope.values.has(name) ? name : undefined;
  }

  function parserOf(type: Node | undefined, seen = new Set<Node>()): string | undefined {
    if (!type || seen.has(type)) return undefined;
    if (type.type === "TSTypeAnnotation") return parserOf(type.typeAnnotation, seen);
    if (type.type === "TSArrayType") {
      const item = parserOf(type.elementType, seen.add(type));
      return item && `${item}.array()`;
    }
    const name = type.type === "TSTypeReference" ? nameOf(type.typeName) : undefined;
    const [alias] = scope.types.get(name ?? "") ?? [];
    return alias?.type === "TSTypeAliasDeclaration"
      ? parserOf(alias.typeAnnotation, seen.add(type))
      : sourceOf(type);
  }

  function wrapped(entry: EntryPoint, args: string): EntryPoint {
    const parsedBy = `${HELPERS}${lines.length}`;
    const call = `this[${JSON.stringify(entry.exportName)}](...(await ${HELPERS}.${args}))`;
    lines.push(`export async function ${parsedBy}(named, bound) { return ${call}; }`);
    return { ...entry, parsedBy };
  }

  const unread = new Map<string, CompiledModule["unread"][number]>();
  for (const node of descendants(file.program)) {
    const name = sourceOf(node);
    if (name !== undefined && !Object.hasOwn(computed, keyOf(name)))
      unread.set(name, { name: keyOf(name), local: describe(name), line: lineOf(node) });
  }

  return {
    unread: [...unread.values()],
    describe,
    inferred(type, definitions) {
      const name = sourceOf(type);
      if (name === undefined) return undefined;
      if (unread.has(name)) throw new NotComputed();
      const found = computed[keyOf(name)];
      if (isObject(found)) return nested(found, name, definitions);
      throw new SourceError(type, `${name} gives no JSON Schema. ${String(found)}`);
    },
    parseEach(entry, types) {
      const parsers = types.map((type) => parserOf(type) ?? "null");
      return parsers.every((parser) => parser === "null")
        ? entry
        : wrapped(entry, `parseEach([${parsers.join()}], bound)`);
    },
    parseAll(entry, local) {
      const names = entry.bindings.flatMap((binding) =>
        binding.kind === "object" ? [] : binding.name,
      );
      return wrapped(entry, `parseAll(${local}, named, ${JSON.stringify(names)})`);
    },
    epilogue: () => `\n;${lines.join(" ")}`,
  };
}

export function isZod(specifier: string): boolean {
  return specifier === "zod" || specifier === "zod/v4";
}

/** A whole schema as a part of a tool's, where its references lead to that tool's `$defs`. */
function nested(whole: JsonObject, name: string, definitions: Map<string, Schema>): Schema {
  const text = JSON.stringify(whole);
  const { $defs, ...schema } = JSON.parse(text, (key, value: unknown) =>
    key === "$ref" && typeof value === "string"
      ? `#/$defs/${name}${value.replace(/^#(\/\$defs\/)?/, (_, inner) => (inner ? "_" : ""))}`
      : value,
  ) as Schema;
  for (const [key, inner] of Object.entries(isObject($defs) ? $defs : {}))
    definitions.set(`${name}_${key}`, inner as Schema);
  if (text.includes('"$ref":"#"')) definitions.set(name, schema);
  return schema;
}
