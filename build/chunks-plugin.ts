import type { Plugin, Rolldown } from "vite";

/** Small pieces that many screens use. Left alone, each would be a file and a request of its own. */
const COMMON = /\/src\/(?:domain|lib|store|ui\/kit)\/|\/node_modules\/lucide-react\//;
/** Not every chat needs these, or they are too large to ride along. */
const APART = /\/src\/lib\/(?:html|markdown|tables)\//;
/** Importing these costs nothing: entry files only pass names on, and the first screen has the packages. */
const LOADED =
  /^\0|\/src\/(?:domain|lib|store)\/index\.ts$|\/node_modules\/(?:dexie[^/]*|react|react-dom|wouter|zod)\//;

/**
 * What every chat loads within its first moments, as one file each, with all that it imports.
 * A module that two of them need goes to the earlier one.
 */
const TOGETHER = {
  "chat-view": [
    "app/background.ts",
    "ui/chat/conversation/conversation.tsx",
    "ui/chat/starters.tsx",
    "ui/composer/web-switch.tsx",
    "ui/documents/pane/chat-pane.tsx",
    "ui/media/dictate-button.tsx",
    "ui/pwa/banners.tsx",
    "ui/pwa/phone.ts",
  ],
  "chat-work": [
    "chat/documents/in-requests.ts",
    "chat/turns.ts",
    "handlers/handlers.ts",
    "tools/sandbox/sandboxes.ts",
    "tools/toolbox.ts",
    "ui/composer/composer-notes.tsx",
    "ui/composer/context-meter.tsx",
    "ui/search/find-in-chat.tsx",
    "menus.ts",
  ],
  requests: ["providers/requests/stream.ts", "providers/protocols/openai-chat.ts"],
};

/**
 * Decides which modules share a file, and keeps the list of all lazy files out of the first screen.
 * A lazy file names all that it needs in its own first line, so it arrives in two round trips.
 */
export function chunksPlugin(): Plugin {
  return {
    name: "whittle-chunks",
    apply: "build",
    config: () => ({
      build: {
        modulePreload: {
          polyfill: false,
          resolveDependencies: (_file, needed, { hostType }) => (hostType === "html" ? needed : []),
        },
        rolldownOptions: {
          output: {
            codeSplitting: {
              groups: [
                { name: "index", tags: ["$initial"] },
                { name: (id, modules) => (isCommon(id, modules, new Set()) ? "common" : null) },
                ...Object.entries(TOGETHER).map(([name, files]) => ({
                  name,
                  test: (id: string) => files.some((file) => id.endsWith(`/${file}`)),
                })),
              ],
            },
          },
        },
      },
    }),
    renderChunk(code, chunk, _options, { chunks }) {
      if (!chunk.isDynamicEntry) return null;
      // In the order in which they would run anyway.
      const needed: string[] = [];
      const seen = new Set([chunk.fileName]);
      const visit = (name: string): void => {
        if (seen.has(name)) return;
        seen.add(name);
        const next = chunks[name];
        next?.imports.forEach(visit);
        // A file that holds only styles is gone from the finished build.
        if (next?.moduleIds.some((id) => !/(?<!\.module)\.css$/.test(id))) needed.push(name);
      };
      chunk.imports.forEach(visit);
      const imports = needed.map((name) => `import "./${name.split("/").at(-1)}";`);
      return { code: imports.join("") + code, map: null };
    },
  };
}

/** Whether a module is common, and brings nothing with it that is not. */
function isCommon(id: string, modules: Rolldown.ChunkingContext, seen: Set<string>): boolean {
  if (!COMMON.test(id) || APART.test(id)) return false;
  seen.add(id);
  return (modules.getModuleInfo(id)?.importedIds ?? []).every(
    (next) => seen.has(next) || LOADED.test(next) || isCommon(next, modules, seen),
  );
}
