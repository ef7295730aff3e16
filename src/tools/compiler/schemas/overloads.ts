import type { Identifier, Node, TSDeclareFunction, TSType } from "@babel/types";
import { docOf } from "../jsdoc";
import type { Exported, FunctionNode } from "../scope";
import { parametersOf, type Reading, readSignature } from "../signature";
import { createReport, nameOf } from "../syntax";

const typeIn = (annotation: Node | undefined): TSType | undefined =>
  annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;

function isVague(type: TSType | undefined): boolean {
  if (type?.type === "TSArrayType") return isVague(type.elementType);
  return !type || type.type === "TSAnyKeyword" || type.type === "TSUnknownKeyword";
}

/** The function as its overloads type it, unless one of their types has no JSON form. */
export function overloaded(
  fn: FunctionNode,
  { overloads = [] }: Exported,
  reading: Reading,
): FunctionNode {
  const typed = withOverloads(fn, overloads);
  if (typed === fn) return fn;
  const report = createReport();
  readSignature(typed, docOf(), undefined, { ...reading, report });
  return report.problems.some(({ severity }) => severity === "error") ? fn : typed;
}

/** Each parameter that says no more than `any` gets the union of what the overloads take in its place. */
function withOverloads(fn: FunctionNode, overloads: TSDeclareFunction[]): FunctionNode {
  const signatures = overloads.map(parametersOf);
  if (signatures.length === 0 || signatures.flat().some(({ rest }) => rest)) return fn;

  function joined(index: number, own?: string): Identifier | undefined {
    const given = signatures.flatMap((signature) => signature[index] ?? []);
    const types = given.flatMap(({ type }) => typeIn(type) ?? []);
    const names = new Set(given.flatMap(({ pattern }) => nameOf(pattern) ?? []));
    const [first] = given;
    if (!first || types.length < given.length) return undefined;
    const { loc, leadingComments } = first.pattern;
    return {
      ...{ type: "Identifier", loc, leadingComments },
      name: own ?? ([...names].join("_or_") || `argument${index + 1}`),
      optional:
        given.length < signatures.length ||
        given.some(({ pattern }) => "optional" in pattern && pattern.optional),
      typeAnnotation: {
        type: "TSTypeAnnotation",
        typeAnnotation: { type: "TSUnionType", types, loc },
      },
    };
  }

  const longest = Math.max(...signatures.map(({ length }) => length));
  const nodes = fn.params.filter((node) => nameOf(node) !== "this");
  const params = parametersOf(fn).flatMap(({ pattern, type, rest }, index) => {
    const node = nodes.slice(index, index + 1);
    if (pattern.type !== "Identifier" || !isVague(typeIn(type))) return node;
    if (rest)
      return Array.from({ length: longest - index }, (_, at) => joined(index + at) ?? []).flat();
    const left = joined(index, pattern.name);
    return node.map((own) =>
      left && own.type === "AssignmentPattern" ? { ...own, left } : (left ?? own),
    );
  });
  const generics = [...overloads, fn].flatMap(({ typeParameters }) =>
    typeParameters?.type === "TSTypeParameterDeclaration" ? typeParameters.params : [],
  );
  return {
    ...fn,
    params,
    typeParameters: { type: "TSTypeParameterDeclaration", params: generics },
  };
}
