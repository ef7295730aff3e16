export default {
  entry: [
    "scripts/*.{js,ts}",
    "bench/{*.bench.ts,playwright.config.ts,support/reporter.ts}",
    // Bundled on their own by the plugins in build/.
    "src/app/offline/service-worker.ts",
    "build/engines/*.ts",
    "extension/{worker,page-script,popup,options}.ts",
    "src/tools/sandbox/inside/{boot,worker,preview,zod}.ts",
    "src/tools/builtins/engines/{javascript,sql,bash,python,vega}.ts",
  ],
  // "whittle" is declared in src/tools/types/whittle.d.ts. Tests reach the others by their paths.
  ignoreDependencies: ["whittle", /^@modelcontextprotocol\/server-/, "@readme/oas-examples"],
  ignoreBinaries: ["espeak-ng", "micromamba"],
  ignoreExportsUsedInFile: { interface: true, type: true },
};
