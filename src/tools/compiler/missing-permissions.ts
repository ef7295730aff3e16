import type { File, ImportSpecifier } from "@babel/types";
import type { Permissions } from "../../domain";
import type { Reading } from "./signature";
import { descendants, nameOf } from "./syntax";

/** Warns of a right that the module uses and does not ask for, which would fail in a call. */
export function checkMissingPermissions(
  file: File,
  asks: Permissions,
  { constant, report }: Reading,
): void {
  const files = importOf("files", file);
  if (files && !asks.files)
    report.warn(files, "To use the chat's files, add export const permissions = { files: true }.");
  const tools = importOf("tools", file);
  if (tools && !asks.tools)
    report.warn(tools, 'To call a tool, name it: export const permissions = { tools: ["NAME"] }.');
  const ask = importOf("ask", file);
  if (ask && !asks.model)
    report.warn(ask, "To ask the model, add export const permissions = { model: true }.");

  const secret = importOf("secret", file)?.local.name;
  if (secret === undefined) return;
  for (const node of descendants(file.program)) {
    if (node.type !== "CallExpression" || nameOf(node.callee) !== secret) continue;
    const name = node.arguments[0] && constant(node.arguments[0])?.value;
    if (typeof name === "string" && !asks.secrets.includes(name))
      report.warn(
        node,
        `To read this secret, ask for it: export const permissions = { secrets: [${JSON.stringify(name)}] }.`,
      );
  }
}

function importOf(name: string, { program }: File): ImportSpecifier | undefined {
  return program.body
    .flatMap((node) =>
      node.type === "ImportDeclaration" && node.source.value === "whittle" ? node.specifiers : [],
    )
    .filter((item) => item.type === "ImportSpecifier")
    .find(({ imported }) => nameOf(imported) === name);
}
