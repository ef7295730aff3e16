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

/** The rights that the first release lacked, which are lists. */
const LISTS = ["tools", "hooks", "actions"] as const;
type List = (typeof LISTS)[number];

export function isNothing(rights: Permissions): boolean {
  const { network, secrets, files, model } = rights;
  const lists = [network, secrets, ...LISTS.map((list) => rights[list] ?? [])];
  return lists.flat().length === 0 && !files && !model;
}

/** The rights that may be unset. Each is left out where it is empty. */
export function optionalRights(
  itemsOf: (list: List) => string[] | undefined,
  model = false,
): Pick<Permissions, List | "model"> {
  const lists = LISTS.map((list) => [list, [...new Set(itemsOf(list))]] as const);
  return {
    ...Object.fromEntries(lists.filter(([, items]) => items.length > 0)),
    ...(model && { model }),
  };
}

/** What is in `a` and not in `b`. */
export function without(a: Permissions, b: Permissions = NO_PERMISSIONS): Permissions {
  return {
    network: a.network.filter((origin) => !b.network.includes(origin)),
    secrets: a.secrets.filter((name) => !b.secrets.includes(name)),
    files: a.files && !b.files,
    ...optionalRights(
      (list) => a[list]?.filter((name) => !b[list]?.includes(name)),
      a.model && !b.model,
    ),
  };
}

export function joined(a: Permissions, b: Permissions = NO_PERMISSIONS): Permissions {
  return {
    network: [...new Set([...a.network, ...b.network])],
    secrets: [...new Set([...a.secrets, ...b.secrets])],
    files: a.files || b.files,
    ...optionalRights(
      (list) => [...(a[list] ?? []), ...(b[list] ?? [])],
      a.model === true || b.model,
    ),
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
    ...optionalRights(
      (list) => grants[list]?.filter((name) => asks[list]?.includes(name)),
      grants.model && asks.model,
    ),
  };
}
