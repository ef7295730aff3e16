// TypeScript, with the declarations that a module is checked against.
import ts from "typescript";

const texts = import.meta.glob<string>(
  [
    "../../node_modules/typescript/lib/lib.{es,decorators,webworker}*.d.ts",
    "!**/*.full.d.ts",
    "../../node_modules/zod/index.d.ts",
    "../../node_modules/zod/v4/index.d.ts",
    "../../node_modules/zod/v4/{classic,core}/*.d.ts",
    "../../node_modules/zod/v4/locales/index.d.ts",
  ],
  { query: "?raw", import: "default", eager: true, exhaustive: true },
);

/** By their paths from `/node_modules/`. */
const files = Object.fromEntries(
  Object.entries(texts).map(([path, text]) => [path.slice(path.indexOf("/node_modules/")), text]),
);

export { files, ts };
