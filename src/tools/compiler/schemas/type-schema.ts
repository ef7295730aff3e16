import type { Node, TSTypeElement } from "@babel/types";
import { isObject } from "../../../lib";
import type { ConstantReader } from "../constants";
import type { ZodSchemas } from "../extras/zod-schemas";
import { docOf } from "../jsdoc";
import type { Scope, TypeDeclaration } from "../scope";
import { nameOf, SourceError } from "../syntax";
import { annotated, docFieldSchema } from "./doc-schema";
import {
  alternativesOf,
  intersectionOf,
  literalOf,
  objectOf,
  propertiesOf,
  type Property,
  type Schema,
  unionOf,
} from "./schema";
import { explainUnusable, keysIn, STANDARD_TYPES } from "./standard-types";
import { tuple } from "./tuple-schema";
import { typeOfValue } from "./value-types";

/** The type arguments in force, by name. */
type Generics = ReadonlyMap<string, Schema>;

export interface TypeReader {
  /** Throws a `SourceError` at a type that has no JSON form. */
  read: (type: Node, generics?: Generics) => Schema;
  /** Whether the type takes in `undefined`, which JSON says by leaving the value out. */
  isOptional: (type: Node) => boolean;
  /** The types that refer to themselves, for the tool's `$defs`. */
  definitions: Map<string, Schema>;
}

/** Aliases that double each other would otherwise expand without bound. */
const MOST_TYPES_PER_TOOL = 20_000;
const CHARS_PER_TYPE = 64;

const KEYWORDS: Partial<Record<Node["type"], Schema>> = {
  TSStringKeyword: { type: "string" },
  TSTemplateLiteralType: { type: "string" },
  TSNumberKeyword: { type: "number" },
  TSBooleanKeyword: { type: "boolean" },
  TSNullKeyword: { type: "null" },
  TSObjectKeyword: objectOf([]),
  TSAnyKeyword: {},
  TSUnknownKeyword: {},
};

const WITHOUT_JSON_FORM: Partial<Record<Node["type"], string>> = {
  TSBigIntKeyword: "bigint",
  TSSymbolKeyword: "symbol",
  TSNeverKeyword: "never",
  TSVoidKeyword: "void",
  TSUndefinedKeyword: "undefined",
  TSFunctionType: "Function",
  TSConstructorType: "Function",
};

/** Turns the types of one tool into JSON Schema. */
export function createTypeReader(
  scope: Scope,
  constant: ConstantReader,
  zod?: ZodSchemas,
): TypeReader {
  const definitions = new Map<string, Schema>();
  const expanding = new Set<string>();
  const recursive = new Set<string>();
  let typesLeft = MOST_TYPES_PER_TOOL;

  function unreadable(node: Node): never {
    const name = WITHOUT_JSON_FORM[node.type];
    throw new SourceError(
      node,
      name
        ? explainUnusable(name)
        : "This type has no JSON form that can be worked out here. Write it out with objects, arrays, unions and literals.",
    );
  }

  /** Counts a schema that repeats parts which were read only once. */
  function charged(schema: Schema): Schema {
    typesLeft -= JSON.stringify(schema).length / CHARS_PER_TYPE;
    return schema;
  }

  function read(node: Node, generics: Generics = new Map()): Schema {
    const inferred = zod?.inferred(node, definitions);
    const schema = inferred ? charged(inferred) : convert(node, generics);
    if (--typesLeft >= 0) return schema;
    throw new SourceError(
      node,
      `This tool's types expand to over ${MOST_TYPES_PER_TOOL} parts, more than a model can read. Simplify them.`,
    );
  }

  function convert(node: Node, generics: Generics): Schema {
    const inner = (type: Node): Schema => read(type, generics);
    switch (node.type) {
      case "TSTypeAnnotation":
      case "TSParenthesizedType":
      case "TSOptionalType":
        return inner(node.typeAnnotation);
      case "TSNamedTupleMember":
        return inner(node.elementType);
      case "TSLiteralType":
        if (node.literal.type === "TemplateLiteral" && node.literal.expressions.length > 0)
          return { type: "string" };
        return literalOf((constant(node.literal) ?? unreadable(node)).value);
      case "TSArrayType":
        return { type: "array", items: inner(node.elementType) };
      case "TSTupleType":
        return charged(tuple(node, inner));
      case "TSUnionType": {
        const present = node.types.filter(({ type }) => type !== "TSUndefinedKeyword");
        return unionOf(present.map(inner));
      }
      case "TSIntersectionType":
        return intersectionOf(node.types.map(inner));
      case "TSTypeLiteral":
        return members(node.members, generics);
      case "TSTypeReference":
        return reference(node.typeName, node.typeParameters?.params ?? [], generics);
      case "TSExpressionWithTypeArguments":
        return reference(node.expression, node.typeParameters?.params ?? [], generics);
      case "TSTypeQuery":
        return typeOfValue(node.exprName, scope, constant) ?? unreadable(node);
      case "TSTypeOperator": {
        const operand = inner(node.typeAnnotation);
        if (node.operator === "readonly") return operand;
        const keys = Object.keys(operand.properties ?? unreadable(node));
        return keys.length > 0 ? unionOf(keys.map(literalOf)) : { type: "string" };
      }
      case "TSIndexedAccessType": {
        const owner = inner(node.objectType);
        const keys = keysIn(inner(node.indexType));
        const parts = owner.prefixItems?.map((schema, index) => ({ name: `${index}`, schema }));
        const chosen = (parts ?? propertiesOf(owner)).filter(({ name }) => keys?.includes(name));
        if (chosen.length > 0) return unionOf(chosen.map(({ schema }) => schema));
        return owner.items ?? owner.additionalProperties ?? unreadable(node);
      }
      default:
        return KEYWORDS[node.type] ?? unreadable(node);
    }
  }

  function members(list: readonly TSTypeElement[], generics: Generics): Schema {
    const properties: Property[] = [];
    let others: Schema | undefined;
    for (const member of list) {
      if (member.type !== "TSPropertySignature" && member.type !== "TSIndexSignature")
        throw new SourceError(member, explainUnusable("Function"));
      const type = member.typeAnnotation;
      const schema = type ? read(type, generics) : {};
      if (member.type === "TSIndexSignature") others = schema;
      else
        properties.push({
          name: (member.computed ? undefined : nameOf(member.key)) ?? unreadable(member),
          schema: annotated(schema, docOf(member)),
          optional: Boolean(member.optional ?? (type && isOptional(type))),
        });
    }
    return objectOf(properties, others);
  }

  function reference(id: Node, argumentTypes: readonly Node[], generics: Generics): Schema {
    if (id.type === "TSQualifiedName") {
      const owner = constant(id.left)?.value;
      if (isObject(owner) && Object.hasOwn(owner, id.right.name))
        return literalOf(owner[id.right.name]);
      throw new SourceError(id, explainUnusable(id.right.name));
    }
    const name = nameOf(id) ?? "";
    const given = generics.get(name);
    if (given) return charged(given);
    const standard = STANDARD_TYPES.get(name);
    const declared = scope.types.has(name) || scope.typedefs.has(name);
    if (!declared && !standard) throw new SourceError(id, explainUnusable(name));
    const args = argumentTypes.map((type) => read(type, generics));
    if (!declared) return charged(standard?.(...args) ?? unreadable(id));

    const key = args.length > 0 ? `${name}_${instanceNumber(args)}` : name;
    const pointer = `#/$defs/${key}`;
    if (expanding.has(key)) {
      recursive.add(key);
      return { $ref: pointer };
    }
    expanding.add(key);
    try {
      const schema = expand(name, args);
      if (alternativesOf(schema).some(({ $ref }) => $ref === pointer))
        throw new SourceError(id, `${name} refers to itself with no object or array in between.`);
      if (recursive.has(key)) definitions.set(key, schema);
      return schema;
    } finally {
      expanding.delete(key);
    }
  }

  const instances = new Map<string, number>();
  function instanceNumber(args: readonly Schema[]): number {
    const key = JSON.stringify(args);
    if (!instances.has(key)) instances.set(key, instances.size + 1);
    return instances.get(key) ?? 0;
  }

  function expand(name: string, args: readonly Schema[]): Schema {
    const typedef = scope.typedefs.get(name);
    if (typedef) return docFieldSchema({ ...typedef.field, name: "" }, typedef.properties, reader);
    const parts = (scope.types.get(name) ?? []).map((part) => declaration(part, args));
    return parts.length === 1 && parts[0] ? parts[0] : intersectionOf(parts);
  }

  function declaration(node: TypeDeclaration, args: readonly Schema[]): Schema {
    if (node.type === "TSEnumDeclaration") {
      const values = constant(node)?.value;
      return isObject(values) ? unionOf(Object.values(values).map(literalOf)) : unreadable(node);
    }
    const generics = new Map<string, Schema>();
    node.typeParameters?.params.forEach((parameter, index) => {
      const fallback = (): Schema => (parameter.default ? read(parameter.default, generics) : {});
      generics.set(parameter.name, args[index] ?? fallback());
    });
    if (node.type === "TSTypeAliasDeclaration") return read(node.typeAnnotation, generics);
    const bases = (node.extends ?? []).map((base) => read(base, generics));
    return intersectionOf([...bases, members(node.body.body, generics)]);
  }

  function isOptional(node: Node, seen = new Set<string>()): boolean {
    if (node.type === "TSTypeAnnotation" || node.type === "TSParenthesizedType")
      return isOptional(node.typeAnnotation, seen);
    if (node.type === "TSUnionType") return node.types.some((type) => isOptional(type, seen));
    const name = node.type === "TSTypeReference" ? nameOf(node.typeName) : undefined;
    if (name === undefined || seen.has(name)) return node.type === "TSUndefinedKeyword";
    const [alias] = scope.types.get(name) ?? [];
    return (
      alias?.type === "TSTypeAliasDeclaration" && isOptional(alias.typeAnnotation, seen.add(name))
    );
  }

  const reader: TypeReader = { read, isOptional: (type) => isOptional(type), definitions };
  return reader;
}
