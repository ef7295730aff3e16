import react from "@vitejs/plugin-react";
import { defineConfig } from "vitest/config";
import { bootPlugin } from "./build/boot-plugin.ts";
import { chunksPlugin } from "./build/chunks-plugin.ts";
import { enginesPlugin } from "./build/engines-plugin.ts";
import { licencesPlugin } from "./build/licences-plugin.ts";
import { offlinePlugin } from "./build/offline-plugin.ts";
import { ownZodPlugin } from "./build/own-zod-plugin.ts";

export default defineConfig({
  base: "./",
  plugins: [
    react(),
    ownZodPlugin(),
    enginesPlugin(),
    chunksPlugin(),
    bootPlugin(),
    licencesPlugin(),
    offlinePlugin(),
  ],
  // The default build of Dexie is for browsers without classes, and larger.
  resolve: { alias: [{ find: /^dexie$/, replacement: "dexie/dist/modern/dexie.mjs" }] },
  // Browser data belongs to the origin, so a taken port is an error, never a move to another.
  server: { port: 5173, strictPort: true },
  worker: { format: "es" },
  build: {
    target: ["chrome123", "firefox128", "safari17.5"],

    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
  test: {
    include: ["tests/**/*.test.{ts,tsx}"],
    setupFiles: ["tests/support/setup.ts"],
    testTimeout: 60_000,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: "100%",
  },
});
