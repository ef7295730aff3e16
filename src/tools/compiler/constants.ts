import type { BinaryExpression, CallExpression, Node, TSEnumDeclaration } from "@babel/types";
import { LIMITS } from "../../domain";
import { isObject } from "../../lib";
import type { Scope } from "./scope";
import { nameOf, unwrap } from "./syntax";

/** The value of an expression, if it follows from the syntax tree alone. No user code runs. */
export type ConstantReader = (node: Node) => { value: unknown } | undefined;

/** Bounds the work on constants that double each other, in nodes visited and characters made. */
const STEPS_PER_MODULE = 8 * LIMITS.toolSourceBytes;
const STEPS_PER_NODE = 16;

class NotConstant extends Error {}
const NOT_CONSTANT = new NotConstant();

export function createConstantReader(scope: Scope): ConstantReader {
  const reading = new Set<string>();
  let stepsLeft = STEPS_PER_MODULE;

  function refuse(): never {
    throw NOT_CONSTANT;
  }

  function spend(steps: number): void {
    stepsLeft -= steps;
    if (stepsLeft < 0) refuse();
  }

  function evaluate(node: Node): unknown {
    const value = compute(unwrap(node));
    spend(STEPS_PER_NODE + (typeof value === "string" ? value.length : 0));
    return value;
  }

  function compute(node: Node): unknown {
    switch (node.type) {
      case "StringLiteral":
      case "NumericLiteral":
      case "BooleanLiteral":
        return node.value;
      case "NullLiteral":
        return null;
      case "TemplateLiteral":
        return node.quasis
          .map(({ value }, index) => {
            const inserted = node.expressions[index];
            return (value.cooked ?? "") + (inserted ? text(evaluate(inserted)) : "");
          })
          .join("");
      case "UnaryExpression": {
        const value = evaluate(node.argument);
        return typeof value === "number" && node.operator === "-" ? 0 - value : refuse();
      }
      case "BinaryExpression":
        return binary(node);
      case "ArrayExpression":
        return node.elements.flatMap((item) => {
          if (item?.type !== "SpreadElement") return [item ? evaluate(item) : null];
          const list = evaluate(item.argument);
          return Array.isArray(list) ? (list as unknown[]) : refuse();
        });
      case "ObjectExpression":
        return Object.fromEntries(node.properties.flatMap(entriesOf));
      case "Identifier":
        return variable(node.name);
      case "TSEnumDeclaration":
        return members(node);
      case "MemberExpression": {
        const owner = Object(evaluate(node.object)) as Record<string, unknown>;
        const key = keyOf(node.property, node.computed);
        return Object.hasOwn(owner, key) ? owner[key] : refuse();
      }
      case "CallExpression":
        return call(node);
      default:
        return refuse();
    }
  }

  function text(value: unknown): string {
    if (Array.isArray(value)) return value.map(text).join();
    return isObject(value) ? refuse() : String(value);
  }

  function keyOf(key: Node, computed: boolean): string {
    return computed ? text(evaluate(key)) : (nameOf(key) ?? refuse());
  }

  function entriesOf(property: Node): [string, unknown][] {
    if (property.type === "ObjectProperty")
      return [[keyOf(property.key, property.computed), evaluate(property.value)]];
    const spread = property.type === "SpreadElement" && evaluate(property.argument);
    return isObject(spread) ? Object.entries(spread) : refuse();
  }

  function variable(name: string): unknown {
    const value = scope.values.get(name)?.value;
    if (!value || scope.altered.has(name) || reading.has(name)) refuse();
    reading.add(name);
    try {
      return evaluate(value);
    } finally {
      reading.delete(name);
    }
  }

  function members(declaration: TSEnumDeclaration): unknown {
    let previous: unknown = -1;
    return Object.fromEntries(
      declaration.members.map(({ id, initializer }) => {
        if (initializer) previous = evaluate(initializer);
        else previous = typeof previous === "number" ? previous + 1 : refuse();
        return [keyOf(id, false), previous];
      }),
    );
  }

  function binary({ operator, left, right }: BinaryExpression): unknown {
    const [a, b] = [evaluate(left), evaluate(right)];
    if (operator === "+" && (typeof a === "string" || typeof b === "string"))
      return text(a) + text(b);
    if (typeof a !== "number" || typeof b !== "number") refuse();
    const results: Record<string, number> = {
      "+": a + b,
      "-": a - b,
      "*": a * b,
      "/": a / b,
      "**": a ** b,
      "<<": a << b,
    };
    return Number.isFinite(results[operator]) ? results[operator] : refuse();
  }

  /** The few standard calls that descriptions and lists of choices are commonly built with. */
  function call({ callee, arguments: list }: CallExpression): unknown {
    if (callee.type !== "MemberExpression") refuse();
    const method = keyOf(callee.property, callee.computed);
    const [first] = list.map(evaluate);
    if (nameOf(callee.object) === "Object" && !scope.values.has("Object")) {
      if (method === "freeze") return first;
      if (method === "keys" && isObject(first)) return Object.keys(first);
      return method === "values" && isObject(first) ? Object.values(first) : refuse();
    }
    const owner = evaluate(callee.object);
    if (method === "trim" && typeof owner === "string") return owner.trim();
    if (method !== "join" || !Array.isArray(owner)) refuse();
    const separator = text(first ?? ",");
    spend(owner.length * separator.length);
    return owner.map(text).join(separator);
  }

  return (node) => {
    try {
      return { value: evaluate(node) };
    } catch (error) {
      if (error === NOT_CONSTANT) return undefined;
      throw error;
    }
  };
}
