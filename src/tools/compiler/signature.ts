import type { Node, ObjectPattern } from "@babel/types";
import { isObject, type JsonObject } from "../../lib";
import type { Binding } from "./compiled";
import type { ConstantReader } from "./constants";
import type { ZodSchemas } from "./extras/zod-schemas";
import { type Doc, type DocField, docOf, fieldsOf, parseDocType } from "./jsdoc";
import { annotated, docFieldSchema, withFieldWords, withNestedFields } from "./schemas/doc-schema";
import { objectOf, propertiesOf, type Property, type Schema } from "./schemas/schema";
import { createTypeReader } from "./schemas/type-schema";
import { checkDefault, widenedFrom } from "./schemas/value-types";
import type { FunctionNode, Scope } from "./scope";
import { nameOf, type Report, SourceError } from "./syntax";

/** What is known of the module that is being compiled. */
export interface Reading {
  scope: Scope;
  constant: ConstantReader;
  report: Report;
  zod?: ZodSchemas;
}

/** A parameter taken apart: `pattern: type = initial`. */
interface Parameter {
  pattern: Node;
  type?: Node;
  initial?: Node;
  rest: boolean;
  doc: Doc;
}

export function parametersOf(fn: Pick<FunctionNode, "params">): Parameter[] {
  return fn.params.filter((node) => nameOf(node) !== "this").map(takeApart);
}

function takeApart(node: Node): Parameter {
  const typed = node.type === "AssignmentPattern" ? node.left : node;
  return {
    pattern: typed.type === "RestElement" ? typed.argument : typed,
    type: ("typeAnnotation" in typed && typed.typeAnnotation) || undefined,
    initial: node.type === "AssignmentPattern" ? node.right : undefined,
    rest: typed.type === "RestElement",
    doc: docOf(node),
  };
}

/** The parameters of `const f: (a: T) => R`, which lend their types to the function's own. */
function declaredParameters(annotation: Node | undefined, scope: Scope): Parameter[] {
  let type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
  if (type?.type === "TSTypeReference") {
    const [alias] = scope.types.get(nameOf(type.typeName) ?? "") ?? [];
    if (alias?.type === "TSTypeAliasDeclaration") type = alias.typeAnnotation;
  }
  return type?.type === "TSFunctionType" ? parametersOf({ params: type.parameters }) : [];
}

function isMarkedOptional(parameter: Parameter | undefined): boolean {
  return Boolean(parameter && "optional" in parameter.pattern && parameter.pattern.optional);
}

/** A function's schema, from its types, defaults and JSDoc, and how to call it. */
export function readSignature(
  fn: FunctionNode,
  doc: Doc,
  annotation: Node | undefined,
  { scope, constant, report, zod }: Reading,
): { parameters: JsonObject; bindings: Binding[] } {
  const types = createTypeReader(scope, constant, zod);
  const fields = fieldsOf(doc.tags, "param", "arg", "argument");
  const own = parametersOf(fn);
  const declared = declaredParameters(annotation, scope);
  const ownNames = own.map(({ pattern }) => nameOf(pattern));
  const spareFields = fields.filter(({ name }) => !ownNames.includes(name) && !/[.[]/.test(name));
  const properties: Property[] = [];
  const bindings: Binding[] = [];
  let others: Schema | undefined;

  const generics = new Map<string, Schema>();
  if (fn.typeParameters?.type === "TSTypeParameterDeclaration")
    for (const { name, constraint } of fn.typeParameters.params)
      generics.set(
        name,
        (constraint && report.attempt(() => types.read(constraint, generics))) ?? {},
      );

  /** Undefined if neither TypeScript nor JSDoc gives a type. */
  function statedSchema({ type, doc, rest }: Parameter, field?: DocField): Schema | undefined {
    if (type) {
      const schema = types.read(type, generics);
      return field ? withNestedFields(schema, field.name, fields, types) : schema;
    }
    const inline = doc.tags.find(({ tag }) => tag === "type");
    if (inline?.type) return types.read(parseDocType(inline.type, inline.line));
    if (!field?.type) return undefined;
    const schema = docFieldSchema(field, fields, types);
    return field.rest || (rest && !schema.items) ? { type: "array", items: schema } : schema;
  }

  function property(name: string, parameter: Parameter, known?: Property): Property {
    const { pattern, type, initial, rest, doc } = parameter;
    const field = fields.find((other) => other.name === name);
    const fallback = initial && constant(initial);
    const knownType = known && isTyped(known.schema) ? known.schema : undefined;
    let schema = knownType ?? statedSchema(parameter, field);
    if (!schema && fallback) schema = widenedFrom(fallback.value);
    if (!schema) {
      if (initial) checkDefault(initial);
      report.warn(
        pattern,
        `${name} has no type, so the model has to guess. Write ${name}: string, or @param {string} ${name}.`,
      );
      schema = rest ? { type: "array", items: {} } : {};
    }
    schema = annotated(withFieldWords({ ...known?.schema, ...schema }, field), doc);
    const stated = type ?? (field?.type ? parseDocType(field.type, field.line) : undefined);
    return {
      name,
      schema: fallback ? { ...schema, default: fallback.value } : schema,
      optional: Boolean(
        initial ||
        rest ||
        known?.optional ||
        field?.optional ||
        isMarkedOptional(parameter) ||
        (stated && types.isOptional(stated)),
      ),
    };
  }

  /** A destructured parameter's properties become the tool's own. */
  function destructured(pattern: ObjectPattern, parameter: Parameter): Property[] {
    const picked = pattern.properties.flatMap((item) => {
      const name = item.type === "ObjectProperty" && !item.computed && nameOf(item.key);
      return name ? [{ name, parameter: takeApart(item.value) }] : [];
    });
    const isOwn = (name: string): boolean => picked.some((item) => item.name === name);
    const index = spareFields.findIndex(({ name }) => !isOwn(name));
    const field = index < 0 ? undefined : spareFields.splice(index, 1)[0];
    const root = field?.name ?? fields.find(({ name }) => name.includes("."))?.name.split(".")[0];
    const initial = parameter.initial && constant(parameter.initial)?.value;
    const stated =
      statedSchema(parameter, field) ?? (isObject(initial) ? widenedFrom(initial) : {});
    const schema = root ? withNestedFields(stated, root, fields, types) : stated;
    if (isTyped(schema) && schema.type !== "object")
      throw new SourceError(
        pattern,
        "A destructured parameter needs one object type. Give the parameter a name to use any other.",
      );
    others ??= schema.additionalProperties;

    const found = new Map(propertiesOf(schema).map((item) => [item.name, item]));
    for (const [name, item] of found) {
      const words = fields.find((other) => other.name === name);
      found.set(name, { ...item, schema: withFieldWords(item.schema, words) });
    }
    for (const { name, parameter } of picked)
      found.set(name, property(name, parameter, found.get(name)));
    const open = pattern.properties.some(({ type }) => type === "RestElement");
    bindings.push(open ? { kind: "object" } : { kind: "object", names: [...found.keys()] });
    return [...found.values()];
  }

  function read(parameter: Parameter, lender?: Parameter): Property[] {
    const { pattern, rest } = parameter;
    const typed = { ...parameter, type: parameter.type ?? lender?.type };
    if (pattern.type === "ObjectPattern" && !rest) return destructured(pattern, typed);
    if (pattern.type !== "Identifier")
      throw new SourceError(
        pattern,
        "A model passes arguments by name. Name this parameter, and take it apart in the function's body.",
      );
    bindings.push({ kind: rest ? "rest" : "value", name: pattern.name });
    const found = property(pattern.name, typed);
    return [{ ...found, optional: found.optional || isMarkedOptional(lender) }];
  }

  own.forEach((parameter, index) => {
    for (const found of report.attempt(() => read(parameter, declared[index])) ?? []) {
      if (properties.some(({ name }) => name === found.name))
        report.error(parameter.pattern, `Two parameters are named ${found.name}. Rename one.`);
      properties.push(found);
    }
  });

  const parameters = objectOf(properties, others);
  if (types.definitions.size > 0) parameters.$defs = Object.fromEntries(types.definitions);
  return { parameters, bindings };
}

function isTyped(schema: Schema): boolean {
  return Object.keys(schema).some((keyword) => keyword !== "description" && keyword !== "default");
}
