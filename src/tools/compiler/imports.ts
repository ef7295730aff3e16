import type { File, Node } from "@babel/types";
import { API_REFERENCE } from "../api-reference";
import { grantableOrigin } from "../permissions";

import { isZod } from "./extras/zod-schemas";
import type { Reading } from "./signature";
import { descendants, nameOf } from "./syntax";

const API_NAMES = API_REFERENCE.map(({ name }) => name);
/** An import of one of these goes with the types, even where it does not say `type`. */
const TYPE_NAMES = [
  ...["Shown", "FileContent", "FileInfo", "Permissions", "RequestMessage", "HookEvents"],
  ...["HookChanges", "Hooks", "ChatMessage", "Subjects", "Action"],
];
const NODE_MODULE = /^(node:|(fs|path|os|child_process|https?|net|crypto)(\/|$))/;

/** Refuses what the sandbox cannot load or run, and gives the origins that the module imports from. */
export function checkImports(file: File, { scope, constant, report }: Reading): string[] {
  const origins = new Set<string>();

  function check(source: Node): void {
    const specifier = constant(source)?.value;
    if (typeof specifier !== "string" || specifier === "whittle" || isZod(specifier)) return;
    const origin = /^https?:/i.test(specifier) && grantableOrigin(specifier);
    if (origin) origins.add(origin);
    else report.error(source, explainImport(specifier));
  }

  for (const node of descendants(file.program)) {
    switch (node.type) {
      case "ImportDeclaration": {
        const values = node.specifiers.filter(
          (item) => item.type !== "ImportSpecifier" || item.importKind !== "type",
        );
        if (node.importKind === "type" || (node.specifiers.length > 0 && values.length === 0))
          break;
        check(node.source);
        if (node.source.value !== "whittle") break;
        for (const item of values) {
          if (item.type === "ImportNamespaceSpecifier") continue;
          const name = item.type === "ImportSpecifier" ? nameOf(item.imported) : "default";
          if (![...API_NAMES, ...TYPE_NAMES].includes(name ?? ""))
            report.error(
              item,
              `"whittle" has no export named ${name}. It has ${API_NAMES.join(", ")}.`,
            );
        }
        break;
      }
      case "ExportAllDeclaration":
      case "ExportNamedDeclaration":
        if (node.source && node.exportKind !== "type") check(node.source);
        break;
      case "ImportExpression":
        check(node.source);
        break;
      case "CallExpression":
        if (nameOf(node.callee) === "require" && !scope.values.has("require"))
          report.warn(
            node,
            'A tool has no require(). Write import name from "https://esm.sh/name" instead.',
          );
        break;
      case "TSImportEqualsDeclaration":
      case "TSExportAssignment":
        report.error(node, "A tool is an ES module. Use import … from and export function.");
        break;
      case "TSModuleDeclaration":
        // Sucrase would drop it without a word.
        if (!node.declare)
          report.error(node, "A tool cannot use a namespace. Move its contents to the top level.");
        break;
    }
  }
  return [...origins].sort();
}

function explainImport(specifier: string): string {
  if (NODE_MODULE.test(specifier))
    return `"${specifier}" is part of Node.js, and tools run in the browser. Use fetch, crypto and the other web APIs, or "whittle" for files and storage.`;
  const name = specifier.replace(/^npm:/, "");
  if (/^[./]|:/.test(name))
    return `"${specifier}" cannot be imported. A module is one file, and imports only from "whittle", "zod" and https:// addresses.`;
  return `"${specifier}" is a package name, and there is no npm here. Write "https://esm.sh/${name}" in its place, then save and allow https://esm.sh.`;
}
