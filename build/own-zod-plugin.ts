import type { Plugin } from "vite";

const ZOD = /node_modules[/\\]zod[/\\]/;
const COPY = "?for-packages";

/**
 * Gives packages a copy of zod apart from the app's. A module lies in one chunk with all that anyone
 * uses of it, so a shared one would put the MCP client's part of zod on the first screen.
 */
export function ownZodPlugin(): Plugin {
  return {
    name: "whittle-own-zod",
    apply: "build",
    enforce: "pre",
    async resolveId(source, importer = "", options) {
      const isInCopy = importer.endsWith(COPY);
      const entersCopy =
        /^zod(?:\/|$)/.test(source) && importer.includes("node_modules") && !ZOD.test(importer);
      if (!isInCopy && !entersCopy) return null;
      const resolved = await this.resolve(source, importer.replace(COPY, ""), options);
      return resolved && { ...resolved, id: resolved.id + COPY };
    },
  };
}
