import type {
  ArrowFunctionExpression,
  File,
  FunctionDeclaration,
  FunctionExpression,
  Node,
  TSDeclareFunction,
  TSEnumDeclaration,
  TSInterfaceDeclaration,
  TSTypeAliasDeclaration,
} from "@babel/types";
import { type DocField, fieldsOf, isDocComment, parseDoc } from "./jsdoc";
import { descendants, nameOf, unwrap } from "./syntax";

export type FunctionNode = FunctionDeclaration | FunctionExpression | ArrowFunctionExpression;
export type TypeDeclaration = TSInterfaceDeclaration | TSTypeAliasDeclaration | TSEnumDeclaration;

interface Declared {
  /** The function, the enum, or the variable's first value. */
  value?: Node;
  /** Where its JSDoc may stand, the nearest first. */
  documented: Node[];
  /** The signatures that stand before an overloaded function. */
  overloads?: TSDeclareFunction[];
  /** A variable's own type annotation. */
  annotation?: Node;
}

export interface Exported extends Declared {
  name: string;
  /** Its name inside the module. Unset for an anonymous default, or for what is only passed on. */
  local?: string;
  at: Node;
}

/** What a module declares at its top level. */
export interface Scope {
  values: Map<string, Declared>;
  /** An interface may be declared in several parts. */
  types: Map<string, TypeDeclaration[]>;
  typedefs: Map<string, { field: DocField; properties: DocField[] }>;
  exports: Exported[];
  /** Variables that code assigns to or alters, so that their first value may not be their last. */
  altered: Set<string>;
}

export function isFunction(node: Node | undefined): node is FunctionNode {
  return (
    node?.type === "FunctionDeclaration" ||
    node?.type === "FunctionExpression" ||
    node?.type === "ArrowFunctionExpression"
  );
}

/** The exported value of this name, unless it is a function, which makes it a tool. */
export function settingNamed(name: string, scope: Scope): Exported | undefined {
  return scope.exports.find((item) => item.name === name && !isFunction(item.value));
}

export function readScope(file: File): Scope {
  const scope: Scope = {
    values: new Map(),
    types: new Map(),
    typedefs: new Map(),
    exports: [],
    altered: new Set(),
  };
  const exported: { name: string; local?: string; value?: Node; at: Node }[] = [];

  for (const at of file.program.body) {
    if (at.type === "ExportDefaultDeclaration") {
      const value = unwrap(at.declaration);
      const local = value.type === "Identifier" ? value.name : declare(scope, value, at)[0];
      if (value.type === "TSDeclareFunction") continue;
      exported.push({ name: "default", local, value, at });
    } else if (at.type === "ExportNamedDeclaration") {
      const names = at.declaration ? declare(scope, at.declaration, at) : [];
      if (at.exportKind === "type") continue;
      for (const name of names) exported.push({ name, local: name, at });
      for (const specifier of at.specifiers) {
        if (specifier.type !== "ExportSpecifier" || specifier.exportKind === "type") continue;
        const local = at.source ? undefined : specifier.local.name;
        exported.push({ name: nameOf(specifier.exported) ?? "", local, at: specifier });
      }
    } else declare(scope, at, at);
  }

  for (const { name, local, value, at } of exported) {
    if (local && scope.types.has(local) && !isFunction(scope.values.get(local)?.value)) continue;
    const declared = local === undefined ? undefined : follow(scope, local);
    const documented = [at, ...(declared?.documented ?? [])];
    scope.exports.push({ value, ...declared, name, local, at, documented });
  }

  for (const comment of (file.comments ?? []).filter(isDocComment)) {
    if (!comment.value.includes("@typedef")) continue;
    let properties: DocField[] = [];
    for (const tag of parseDoc(comment).tags) {
      const [field] = fieldsOf([tag], "typedef");
      if (field) scope.typedefs.set(field.name, { field, properties: (properties = []) });
      else properties.push(...fieldsOf([tag], "property", "prop"));
    }
  }

  for (const node of descendants(file.program)) {
    let target = alteredBy(node);
    while (target?.type === "MemberExpression") target = unwrap(target.object);
    if (target?.type === "Identifier") scope.altered.add(target.name);
  }
  return scope;
}

/** Notes a declaration, and gives the names of the values that it makes. */
function declare(scope: Scope, node: Node, statement: Node): string[] {
  switch (node.type) {
    case "TSDeclareFunction":
    case "FunctionDeclaration": {
      if (!node.id) return [];
      // The JSDoc of an overloaded function stands on its first signature.
      const before = scope.values.get(node.id.name);
      scope.values.set(node.id.name, {
        value: node,
        documented: [statement, ...(before?.documented.slice(-1) ?? [])],
        overloads: [
          ...(before?.overloads ?? []),
          ...(node.type === "TSDeclareFunction" ? [node] : []),
        ],
      });
      return node.type === "FunctionDeclaration" ? [node.id.name] : [];
    }
    case "ClassDeclaration":
      return node.id ? [node.id.name] : [];
    case "VariableDeclaration":
      return node.declarations.flatMap((declarator) => {
        const { id, init } = declarator;
        if (id.type !== "Identifier") return [];
        scope.values.set(id.name, {
          value: init ? unwrap(init) : undefined,
          documented: [declarator, statement],
          annotation: id.typeAnnotation ?? undefined,
        });
        return [id.name];
      });
    case "TSEnumDeclaration":
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      scope.types.set(node.id.name, [...(scope.types.get(node.id.name) ?? []), node]);
      if (node.type === "TSEnumDeclaration")
        scope.values.set(node.id.name, { value: node, documented: [statement] });
      return [];
    default:
      return [];
  }
}

/** The declaration of a name, seen through one `const alias = aFunction`. */
function follow(scope: Scope, name: string): Declared | undefined {
  const declared = scope.values.get(name);
  const target = declared?.value?.type === "Identifier" && scope.values.get(declared.value.name);
  return declared && target && isFunction(target.value)
    ? { ...target, documented: [...declared.documented, ...target.documented] }
    : declared;
}

const ALTERING_METHODS = /^(push|pop|shift|unshift|splice|sort|reverse|fill)$/;

function alteredBy(node: Node): Node | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression") return node.argument;
  if (node.type === "UnaryExpression" && node.operator === "delete") return node.argument;
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const method = nameOf(node.callee.property) ?? "";
  if (method === "assign") return node.arguments[0];
  return ALTERING_METHODS.test(method) ? node.callee.object : undefined;
}
