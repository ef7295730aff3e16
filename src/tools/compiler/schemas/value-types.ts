import type { Node } from "@babel/types";
import { isObject } from "../../../lib";
import type { ConstantReader } from "../constants";
import { isFunction, type Scope } from "../scope";
import { nameOf, SourceError } from "../syntax";
import { literalOf, objectOf, type Schema, unionOf } from "./schema";
import { explainUnusable } from "./standard-types";

/** The type that a variable gets from its first value. */
export function widenedFrom(value: unknown): Schema {
  if (Array.isArray(value)) return { type: "array", items: unionOf(value.map(widenedFrom)) };
  if (!isObject(value)) return value === null ? {} : { type: typeof value };
  return objectOf(
    Object.entries(value).map(([name, item]) => ({
      name,
      schema: widenedFrom(item),
      optional: false,
    })),
  );
}

/** The type of a value that is declared `as const`. */
function exactly(value: unknown): Schema {
  if (Array.isArray(value)) return { type: "array", items: unionOf(value.map(exactly)) };
  if (!isObject(value)) return literalOf(value);
  return objectOf(
    Object.entries(value).map(([name, item]) => ({ name, schema: exactly(item), optional: false })),
  );
}

/** `typeof name`. A table whose values cannot be read still has its keys, for `keyof`. */
export function typeOfValue(
  name: Node,
  scope: Scope,
  constant: ConstantReader,
): Schema | undefined {
  const declared = scope.values.get(nameOf(name) ?? "");
  const known = constant(name);
  if (known) {
    const isLet = declared?.documented.some((node) => "kind" in node && node.kind !== "const");
    return isLet ? widenedFrom(known.value) : exactly(known.value);
  }
  if (declared?.value?.type !== "ObjectExpression") return undefined;
  const keys = declared.value.properties.map((item) =>
    item.type === "SpreadElement" || item.computed ? undefined : nameOf(item.key),
  );
  return keys.every((key) => key !== undefined)
    ? objectOf(keys.map((key) => ({ name: key, schema: {}, optional: false })))
    : undefined;
}

/** Throws if a parameter's default, with no type beside it, gives it a type that has no JSON form. */
export function checkDefault(initial: Node): void {
  if (initial.type === "BigIntLiteral") throw new SourceError(initial, explainUnusable("bigint"));
  if (initial.type === "RegExpLiteral") throw new SourceError(initial, explainUnusable("RegExp"));
  if (isFunction(initial)) throw new SourceError(initial, explainUnusable("Function"));
  const made = initial.type === "NewExpression" && nameOf(initial.callee);
  if (made && made !== "Array") throw new SourceError(initial, explainUnusable(made));
}
