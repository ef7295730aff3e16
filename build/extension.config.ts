import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { defineConfig, type Plugin } from "vite";
import { bundle } from "./bundle.ts";

const SCRIPTS = ["page-script", "popup", "options"];
const COPIED = [
  "extension/popup.html",
  "extension/options.html",
  "extension/pages.css",
  "src/ui/kit/tokens.css",
];

const readJson = (path: string): object => JSON.parse(readFileSync(path, "utf8")) as object;

/** A page script cannot import, so each script is bundled whole. */
const otherFiles: Plugin = {
  name: "whittle-extension",
  async generateBundle() {
    const emit = (fileName: string, source: string | Buffer): unknown =>
      this.emitFile({ type: "asset", fileName, source });
    for (const name of SCRIPTS)
      emit(
        `${name}.js`,
        `(()=>{"use strict";${(await bundle(resolve(`extension/${name}.ts`))).code}\n})();`,
      );
    for (const path of COPIED) emit(basename(path), readFileSync(path));
    emit("icon.png", readFileSync("public/icons/192.png"));
    const { version } = readJson("package.json") as { version: string };
    emit(
      "manifest.json",
      JSON.stringify({ ...readJson("extension/manifest.json"), version }, null, 2),
    );
  },
};

/** Builds the companion extension as a folder that the browser loads unpacked. */
export default defineConfig({
  publicDir: false,
  plugins: [otherFiles],
  build: {
    target: "chrome123",
    outDir: "dist-extension",
    lib: {
      entry: "extension/worker.ts",
      formats: ["iife"],
      name: "worker",
      fileName: () => "worker.js",
    },
  },
});
