import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Plugin, type Rolldown, transformWithOxc } from "vite";
import type { Build } from "../src/app/offline/protocol.ts";
import { routeSegments } from "../src/domain/site/routes.ts";

const WORKER_SOURCE = "src/app/offline/service-worker.ts";
const SHELL = ["sandbox.html", "manifest.webmanifest", "icon.svg", "icons/192.png"];

/** What only this module leads to is the diagram engine. */
const DIAGRAM_ENTRY = "src/ui/markdown/draw-diagram.ts";
/** Large or rarely needed: the consoles' and charts' engines, CJK maps and image decoders for PDFs, and fallback fonts. */
const ON_FIRST_USE = /^engines\/|\.(?:bcmap|ttf|wasm|woff)$/;

/** llama.cpp and ONNX Runtime, with the workers that hold them. */
const RUNTIME = /^assets\/(?:wllama|ort-wasm|llama-worker|onnx-worker)-/;

/** Writes `sw.js` with the lists of this build's files. */
export function offlinePlugin(): Plugin {
  return {
    name: "whittle-offline",
    apply: "build",
    async writeBundle({ dir = "dist" }, bundle) {
      const hashed = readdirSync(dir, { recursive: true, encoding: "utf8" })
        .map((path) => path.replaceAll("\\", "/"))
        .filter((path) => /^(?:assets\/|engines\/[^/]+\/).*\.\w+$/.test(path))
        .sort();
      const others = hashed.filter((path) => !RUNTIME.test(path));
      const diagrams = onlyForDiagrams(bundle);
      const isEngine = (path: string): boolean => ON_FIRST_USE.test(path) || diagrams.has(path);

      const hash = createHash("sha256").update(hashed.join());
      for (const file of ["index.html", ...SHELL]) hash.update(readFileSync(join(dir, file)));
      const build: Build = {
        version: hash.digest("hex").slice(0, 12),
        routes: routeSegments().first,
        shell: ["", ...SHELL],
        core: others.filter((path) => !isEngine(path)),
        engines: others.filter(isEngine),
        runtimes: hashed.filter((path) => RUNTIME.test(path)),
      };
      const { code } = await transformWithOxc(
        readFileSync(WORKER_SOURCE, "utf8"),
        resolve(WORKER_SOURCE),
      );
      const script = code.replace(/^export \{\};?$/m, "");
      writeFileSync(
        join(dir, "sw.js"),
        `"use strict";\nconst BUILD = ${JSON.stringify(build)};\n${script}`,
      );
    },
  };
}

function onlyForDiagrams(bundle: Rolldown.OutputBundle): Set<string> {
  const chunks = Object.values(bundle).filter((file) => file.type === "chunk");
  const gate = chunks.find(({ moduleIds }) => moduleIds.some((id) => id.endsWith(DIAGRAM_ENTRY)));
  if (!gate) throw new Error(`${DIAGRAM_ENTRY} is not in the build. Update DIAGRAM_ENTRY.`);
  const reached = new Set(chunks.filter(({ isEntry }) => isEntry).map(({ fileName }) => fileName));
  for (const name of reached) {
    const chunk = bundle[name];
    if (chunk?.type !== "chunk") continue;
    for (const next of [...chunk.imports, ...chunk.dynamicImports])
      if (next !== gate.fileName) reached.add(next);
  }
  return new Set(chunks.map(({ fileName }) => fileName).filter((name) => !reached.has(name)));
}
