import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";
import { bundle } from "./bundle.ts";

const BUNDLE_QUERY = "?bundle";
/** Served beside the app, for people who write modules in an editor of their own. */
const TYPES_FILE = "whittle.d.ts";
const MANIFEST_ID = "virtual:engines";

interface Engine {
  /** The first gives the engine's folder its version. */
  packages: string[];
  /** Files in build/engines/. The first is bundled as the engine's `library.js`. */
  sources?: string[];
  /** Files in node_modules/ that are served as they are. */
  copies?: string[];
}

const ENGINES: Record<string, Engine> = {
  sql: { packages: ["sql.js"], sources: ["sql.ts"], copies: ["sql.js/dist/sql-wasm-browser.wasm"] },
  bash: { packages: ["just-bash", "fflate", "buffer"], sources: ["bash.ts", "zlib.ts"] },
  vega: { packages: ["vega-lite", "vega", "vega-interpreter"], sources: ["vega.ts"] },
  types: { packages: ["typescript", "zod"], sources: ["types.ts"] },
  python: {
    packages: ["pyodide"],
    copies: [
      "pyodide.mjs",
      "pyodide.asm.mjs",
      "pyodide.asm.wasm",
      "python_stdlib.zip",
      "pyodide-lock.json",
    ].map((file) => `pyodide/${file}`),
  },
};

interface EngineFile {
  engine: string;
  /** Within dist/. It changes whenever the content does, so it can be cached for good. */
  path: string;
  read: () => Promise<Uint8Array>;
}

const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const installed = (path: string): string => near(`../node_modules/${path}`);

function filesOf([engine, { packages, sources = [], copies = [] }]: [
  string,
  Engine,
]): EngineFile[] {
  const versions = packages.map(
    (name) =>
      (JSON.parse(readFileSync(installed(`${name}/package.json`), "utf8")) as { version: string })
        .version,
  );
  const hash = createHash("sha256").update(versions.join());
  for (const source of sources) hash.update(readFileSync(near(`engines/${source}`)));
  const suffix = sources.length > 0 ? `-${hash.digest("hex").slice(0, 8)}` : "";
  const folder = `engines/${engine}-${versions[0] ?? ""}${suffix}`;

  const library = `${folder}/library.js`;
  return [
    ...sources.slice(0, 1).map((entry) => ({
      engine,
      path: library,
      read: () => cachedBundle(near(`engines/${entry}`), installed(`.cache/whittle/${library}`)),
    })),
    ...copies.map((file) => ({
      engine,
      path: `${folder}/${basename(file)}`,
      read: () => readFile(installed(file)),
    })),
  ];
}

async function cachedBundle(entry: string, cache: string): Promise<Uint8Array> {
  if (!existsSync(cache)) {
    // Renamed into place, so that a build beside this one never reads half a file.
    const partial = `${cache}.${process.pid}`;
    await mkdir(dirname(cache), { recursive: true });
    await writeFile(partial, (await bundle(entry)).code);
    await rename(partial, cache);
  }
  return readFile(cache);
}

/**
 * A sandbox cannot fetch from the app, so its code reaches it as text or bytes.
 * `import text from "./x.ts?bundle"` gives our own code, and `virtual:engines` gives the paths of
 * each engine's files, which are served under `engines/`.
 */
export function enginesPlugin(): Plugin {
  const files = Object.entries(ENGINES).flatMap(filesOf);
  return {
    name: "whittle-engines",
    resolveId: (id) => (id === MANIFEST_ID ? `\0${id}` : undefined),
    async load(id) {
      if (id === `\0${MANIFEST_ID}`) {
        const paths: Record<string, string[]> = {};
        for (const { engine, path } of files) (paths[engine] ??= []).push(path);
        return `export default ${JSON.stringify(paths)};`;
      }
      if (!id.endsWith(BUNDLE_QUERY)) return;
      const { code, inputs } = await bundle(id.slice(0, -BUNDLE_QUERY.length));
      for (const input of inputs) this.addWatchFile(input);
      return `export default ${JSON.stringify(code)};`;
    },
    async generateBundle() {
      const source = await readFile(near(`../src/tools/types/${TYPES_FILE}`));
      this.emitFile({ type: "asset", fileName: TYPES_FILE, source });
      for (const { path, read } of files)
        this.emitFile({ type: "asset", fileName: path, source: await read() });
    },
    configureServer({ middlewares }) {
      middlewares.use((request, response, next) => {
        const file = files.find(({ path }) => request.url === `/${path}`);
        if (file) file.read().then((bytes) => response.end(bytes), next);
        else next();
      });
    },
  };
}
