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

export function isNothing({ network, secrets, files }: Permissions): boolean {
  return network.length === 0 && secrets.length === 0 && !files;
}

/** What is in `a` and not in `b`. */
export function without(a: Permissions, b: Permissions = NO_PERMISSIONS): Permissions {
  return {
    network: a.network.filter((origin) => !b.network.includes(origin)),
    secrets: a.secrets.filter((name) => !b.secrets.includes(name)),
    files: a.files && !b.files,
  };
}

export function joined(a: Permissions, b: Permissions = NO_PERMISSIONS): Permissions {
  return {
    network: [...new Set([...a.network, ...b.network])],
    secrets: [...new Set([...a.secrets, ...b.secrets])],
    files: a.files || b.files,
  };
}

/**
 * The rights that a module runs with. Secrets and files must be both asked for and granted. An
 * origin need only be granted, since the user can grant one that a call was blocked from.
 */
export function rightsOf(asks: Permissions, grants: Permissions = NO_PERMISSIONS): Permissions {
  return {
    network: grants.network.filter((origin) => grantableOrigin(origin) === origin),
    secrets: grants.secrets.filter((name) => asks.secrets.includes(name)),
    files: grants.files && asks.files,
  };
}
