import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Plugin } from "vite";

/** The folders whose code is shipped: the app, its engines, the command and the extension. */
const SHIPPED = ["src", "build/engines", "server", "extension"];
/** Served as files, and so imported by nothing. */
const COPIED = ["pyodide"];
const IMPORTED = /(?:from |import\(?\s*)"((?:@[\w.-]+\/)?\w[\w.-]*)[/"?]/g;
const NOTICE_FILE = /^(?:licen[cs]e|copying|notice|thirdpartynotice)/i;

const OPENING = `Whittle is under the MIT licence. It bundles code from the packages below: those that it
imports, and all that they depend on, of which a build may leave some out.

Some of them hold other projects, compiled to WebAssembly: CPython (PSF licence) in pyodide, SQLite
(public domain) in sql.js, llama.cpp (MIT) in wllama, and ONNX Runtime (MIT) in onnxruntime-web.
Models and Python packages are fetched at the user's request, under their own licences.`;

interface Manifest {
  name: string;
  version: string;
  license?: string | { type: string };
  dependencies?: Record<string, string>;
}

export interface Bundled {
  name: string;
  version: string;
  licence: string;
  /** Empty if the package comes with no such file. */
  notice: string;
}

/** Where Node would find the package from this folder. */
function folderOf(name: string, from: string): string | undefined {
  const folder = join(from, "node_modules", name);
  if (existsSync(join(folder, "package.json"))) return folder;
  return dirname(from) === from ? undefined : folderOf(name, dirname(from));
}

/** The packages that shipped code imports, with all that they depend on. */
export function bundledPackages(root = resolve()): Bundled[] {
  const sources = SHIPPED.filter((folder) => existsSync(join(root, folder))).flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((path) => /\.tsx?$/.test(path))
      .map((path) => readFileSync(join(root, folder, path), "utf8")),
  );
  const imported = sources.flatMap((text) => [...text.matchAll(IMPORTED)].map(([, name]) => name));
  const folders = new Set(
    [...imported, ...COPIED].flatMap((name = "") => folderOf(name, root) ?? []),
  );
  const found: Bundled[] = [];
  for (const folder of folders) {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;
    const { name, version, license, dependencies = {} } = manifest;
    for (const needed of Object.keys(dependencies).filter((one) => !one.startsWith("@types/")))
      folders.add(folderOf(needed, folder) ?? folder);
    const notices = readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
      .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
    const licence = (typeof license === "object" ? license.type : license) ?? "see its text";
    found.push({ name, version, licence, notice: notices.join("\n\n") });
  }
  return found.sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/** Writes `licences.txt`. Packages with the same notice share one copy of it. */
export function licencesPlugin(): Plugin {
  return {
    name: "whittle-licences",
    apply: "build",
    generateBundle() {
      const byNotice = new Map<string, string[]>();
      for (const { name, version, licence, notice } of bundledPackages())
        byNotice.set(notice, [...(byNotice.get(notice) ?? []), `${name} ${version} (${licence})`]);
      const sections = [...byNotice].map(
        ([notice, names]) => `${names.join("\n")}\n\n${notice || "These come with no notice."}`,
      );
      const source = [OPENING, ...sections].join(`\n\n${"-".repeat(80)}\n\n`);
      this.emitFile({ type: "asset", fileName: "licences.txt", source });
    },
  };
}
