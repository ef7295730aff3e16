import type { Lockfile } from "pyodide";
import type { Bytes } from "../../../lib";
import PINNED from "./pinned-wheels.json";

export const LOCK_FILE = "pyodide-lock.json";

/** What the console asks of the app: the `wanted` packages and all that they need, less what it has `loaded`. */
export interface Order {
  wanted: string[];
  loaded: string[];
}

export interface Delivery {
  /** By file name. Each has the hash that the lock file gives. */
  files: Record<string, Bytes>;
  /** Why a wanted package is not complete. */
  reasons: Record<string, string>;
  /** The packages that were downloaded, and could not be kept for the next time. */
  unstored: string[];
}

/** As Python's tools compare names: `Pillow` is `pillow`, and `et_xmlfile` is `et-xmlfile`. */
export function packageKey(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "-");
}

/** Pyodide's lock file, with the pinned wheels added to its packages. */
export function readLock(json: ArrayBuffer): Lockfile {
  const lock = JSON.parse(new TextDecoder().decode(json)) as Lockfile;
  for (const { file, module, depends, sha256 } of PINNED) {
    const [spelled = "", version = ""] = file.split("-");
    const name = packageKey(spelled);
    lock.packages[name] ??= {
      name,
      version,
      file_name: file,
      sha256,
      imports: [module],
      depends,
      install_dir: "site",
      package_type: "package",
    };
  }
  return lock;
}

/** The keys of these packages and of all that they depend on. Unknown names are left out. */
export function withDependencies({ packages }: Lockfile, names: readonly string[]): string[] {
  const keys = new Set(names.map(packageKey).filter((key) => Object.hasOwn(packages, key)));
  for (const key of keys)
    for (const name of packages[key]?.depends ?? []) keys.add(packageKey(name));
  return [...keys];
}

/** The key of the package behind each top-level module. */
export function providersOf({ packages }: Lockfile): Record<string, string> {
  return Object.fromEntries(
    Object.entries(packages).flatMap(([key, { imports }]) =>
      imports.map((module) => [module.replaceAll("-", "_"), key]),
    ),
  );
}
