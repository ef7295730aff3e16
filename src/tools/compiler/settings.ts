import type { Node } from "@babel/types";
import { LIMITS, type Permissions } from "../../domain";
import { isObject } from "../../lib";
import { grantableOrigin, NO_PERMISSIONS, optionalRights, SECRET_NAME } from "../permissions";
import type { Exported } from "./scope";
import type { Reading } from "./signature";
import { descendants, SourceError } from "./syntax";

/** A module's rights and limits are shown before any of it runs, so they cannot be computed. */
function plainValue({ name, local, value, at }: Exported, { constant, scope }: Reading): unknown {
  const found = value && !scope.altered.has(local ?? "") && constant(value);
  if (found) return found.value;
  throw new SourceError(
    at,
    `${name} is read without running the module. Write it as a plain value, and never change it.`,
  );
}

export function readTimeoutMs(exported: Exported | undefined, reading: Reading): number {
  if (!exported) return LIMITS.toolDefaultTimeoutMs;
  const seconds = plainValue(exported, reading);
  const most = LIMITS.toolMaxTimeoutMs / 1000;
  if (typeof seconds === "number" && seconds > 0 && seconds <= most)
    return Math.ceil(seconds * 1000);
  throw new SourceError(
    exported.at,
    `timeout is in seconds: a number above 0, and ${most} at most.`,
  );
}

export function readPermissions(exported: Exported | undefined, reading: Reading): Permissions {
  if (!exported) return NO_PERMISSIONS;
  const { at } = exported;
  const value = plainValue(exported, reading);
  if (!isObject(value))
    throw new SourceError(
      at,
      "permissions must be an object with network, secrets, files, tools or model.",
    );
  const {
    network = [],
    secrets = [],
    files = false,
    tools = [],
    model = false,
    ...unknown
  } = value;
  for (const key of Object.keys(unknown))
    reading.report.warn(
      at,
      `permissions.${key} means nothing. There are network, secrets, files, tools and model.`,
    );
  if (typeof files !== "boolean")
    throw new SourceError(at, "permissions.files must be true or false.");

  if (typeof model !== "boolean")
    throw new SourceError(at, "permissions.model must be true or false.");

  const literals = new Map<string, Node>();
  for (const node of descendants(at))
    if (node.type === "StringLiteral") literals.set(node.value, node);

  const strings = (list: unknown, key: string, example: string): string[] => {
    if (Array.isArray(list) && list.every((item) => typeof item === "string")) return list;
    throw new SourceError(at, `permissions.${key} must be a list, such as ["${example}"].`);
  };
  const origins = strings(network, "network", "https://api.example.com").map((address) => {
    const where = literals.get(address) ?? at;
    const origin = grantableOrigin(address);
    if (!origin) throw new SourceError(where, explainOrigin(address));
    if (new URL(address).pathname !== "/")
      reading.report.warn(
        where,
        `A grant covers a whole origin, so this asks for all of ${origin}.`,
      );
    return origin;
  });
  const names = strings(secrets, "secrets", "API_KEY");
  const badName = names.find((name) => !SECRET_NAME.test(name));
  if (badName !== undefined)
    throw new SourceError(
      literals.get(badName) ?? at,
      `"${badName}" cannot name a secret. Use letters, digits and _, such as "API_KEY".`,
    );
  const called = strings(tools, "tools", "fetch_page");
  return {
    network: [...new Set(origins)],
    secrets: [...new Set(names)],
    files,
    ...optionalRights((list) => (list === "tools" ? called : []), model),
  };
}

function explainOrigin(address: string): string {
  const host = URL.canParse(address) ? new URL(address).hostname : "";
  return /[[_]|\.$/.test(host) && !host.includes("*")
    ? `The sandbox cannot be opened to ${host}: a browser's policy cannot name an IPv6 address, or a host with an underscore or a final dot. Use another name for it.`
    : `"${address}" is not an origin. Name one host with its scheme and no wildcard, such as "https://api.example.com".`;
}
