/** A folder imports only from the rows below its own. */
const ROWS = [
  ["ui"],
  ["app"],
  ["chat", "exchange", "sync", "rooms"],
  ["providers", "tools", "handlers", "files", "search"],
  ["library"],
  ["store"],
  ["domain"],
  ["lib"],
];

/** The same within ui/. A folder that is not listed is above all of these, and none imports it. */
const UI_ROWS = [
  ["composer", "prompts"],
  ["tools"],
  ["share", "media", "search", "mcp"],
  ["live"],
  ["messages"],
  ["calls", "web", "models"],
  ["results", "usage"],
  ["feature", "attachments"],
  ["open-chat", "chat-list", "markdown", "permissions", "versions"],
  ["kit"],
];

/**
 * Another folder may import an `index.ts` and these files, and nothing else. Each of these is loaded
 * on demand, which an import of the index would undo, or has an effect when it is loaded.
 */
const ENTRIES = [
  "app/background",
  "app/demo",
  "app/diagnostics",
  "app/offline/offline-copy",
  "app/temporary",
  "chat/documents/in-requests",
  "chat/turns",
  "domain/site/presets",
  "files/pdf/page-images",
  "files/read-attachment",
  "handlers/handlers",
  "handlers/web",
  "lib/shared-text",
  "lib/zod",
  "library/documents/documents",
  "library/documents/records",
  "providers/device/device",
  "providers/media/media",
  "providers/models/model-list",
  "search/search",
  "sync/bucket",
  "sync/sync",
  "tools/compiler/export-functions",
  "tools/compiler/rename-tools",
  "tools/examples/examples",
  "tools/modules/compile-module",
  "tools/modules/drafts",
  "tools/sandbox/sandboxes",
  "tools/toolbox",
];

const oneOf = (names) => `(?:${names.join("|")})`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

const downwards = (root, rows) =>
  rows.flatMap((row, index) =>
    row.map((folder) =>
      forbid(
        `${root}/${folder} imports downwards`,
        { path: `^${root}/${folder}/` },
        {
          path: `^${root}/`,
          pathNot: `^${root}/${oneOf([folder, ...rows.slice(index + 1).flat()])}/`,
        },
      ),
    ),
  );

const SHARED_UI = oneOf(UI_ROWS.flat());
const ENTRY = `/index\\.ts$|^src/${oneOf(ENTRIES)}\\.ts$`;

export default {
  forbidden: [
    ...downwards("src", ROWS),
    ...downwards("src/ui", UI_ROWS),
    forbid(
      "a folder is in a row",
      { path: "^src/[^/]+/", pathNot: `^src/${oneOf(ROWS.flat())}/` },
      {},
    ),
    forbid(
      "a feature imports only shared UI",
      { path: "^src/ui/([^/]+)/", pathNot: `^src/ui/${SHARED_UI}/` },
      { path: "^src/ui/", pathNot: `^src/ui/(?:$1|${SHARED_UI})/` },
    ),
    forbid(
      "the shell knows no feature",
      { path: "^src/ui/shell/" },
      { path: "^src/ui/", pathNot: "^src/ui/(?:shell|feature|chat-list|kit)/" },
    ),
    forbid(
      "through entry files only",
      { path: "^src/([^/]+)" },
      { path: "^src/", pathNot: `^src/(?:$1|ui)/|${ENTRY}` },
    ),
    forbid(
      "not through a folder's own index",
      { path: "^src/([^/]+)/" },
      { path: "^src/$1/(?:index|[^/]+/index)\\.ts$" },
    ),
    forbid(
      "the server and the extension share only domain and lib",
      { path: "^(?:server|extension)/" },
      { path: "^src/", pathNot: "^src/(?:domain|lib)/index\\.ts$" },
    ),
    forbid("Dexie only in the store", { pathNot: "^src/store/" }, { path: "node_modules/dexie/" }),
    forbid(
      "React only in the UI",
      { pathNot: "^src/(?:ui/|main)" },
      { path: "node_modules/react(-dom)?/" },
    ),
    forbid(
      "no cycles",
      {},
      { circular: true, viaOnly: { dependencyTypesNot: ["type-only", "dynamic-import"] } },
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "default"] },
  },
};
