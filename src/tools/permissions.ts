import type { Permissions } from "../domain";

export const NO_PERMISSIONS: Permissions = { network: [], secrets: [], files: false };

/** The start of a secret's id in the vault. */
export const SECRET_PREFIX = "secret:";

/** What a module or a web handler can name in `secret("NAME")`. */
export const SECRET_NAME = /^[A-Za-z_][\w.-]{0,127}$/;

/** The origin to grant for an address, if it names one host. A WebSocket goes by its HTTP origin. */
export function grantableOrigin(address: string): string | undefined {
  if (!URL.canParse(address)) return undefined;
  const origin = new URL(address).origin.replace(/^ws/, "http");
  return /^https?:\/\/[a-z\d-]+(\.[a-z\d-]+)*(:\d+)?$/.test(origin) ? origin : undefined;
}

export function isNothing({ network, secrets, files, tools = [], model }: Permissions): boolean {
  return network.length + secrets.length + tools.length === 0 && !files && !model;
}

/** The rights to call tools and to ask the model. Each is left out where it is empty. */
export function callRights(
  tools: string[] = [],
  model = false,
): Pick<Permissions, "tools" | "model"> {
  return { ...(tools.length > 0 && { tools: [...new Set(tools)] }), ...(model && { model }) };
}

/** What is in `a` and not in `b`. */
export function without(a: Permissions, b: Permissions = NO_PERMISSIONS): Permissions {
  return {
    network: a.network.filter((origin) => !b.network.includes(origin)),
    secrets: a.secrets.filter((name) => !b.secrets.includes(name)),
    files: a.files && !b.files,
    ...callRights(
      a.tools?.filter((name) => !b.tools?.includes(name)),
      a.model && !b.model,
    ),
  };
}

export function joined(a: Permissions, b: Permissions = NO_PERMISSIONS): Permissions {
  return {
    network: [...new Set([...a.network, ...b.network])],
    secrets: [...new Set([...a.secrets, ...b.secrets])],
    files: a.files || b.files,
    ...callRights([...(a.tools ?? []), ...(b.tools ?? [])], a.model === true || b.model),
  };
}

/**
 * The rights that a module runs with. Each must be both asked for and granted, save that an origin
 * need only be granted, since the user can grant one that a call was blocked from.
 */
export function rightsOf(asks: Permissions, grants: Permissions = NO_PERMISSIONS): Permissions {
  return {
    network: grants.network.filter((origin) => grantableOrigin(origin) === origin),
    secrets: grants.secrets.filter((name) => asks.secrets.includes(name)),
    files: grants.files && asks.files,
    ...callRights(
      grants.tools?.filter((name) => asks.tools?.includes(name)),
      grants.model && asks.model,
    ),
  };
}
