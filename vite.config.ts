import react from "@vitejs/plugin-react";
import { defineConfig } from "vitest/config";
import { bootPlugin } from "./build/boot-plugin.ts";
import { enginesPlugin } from "./build/engines-plugin.ts";
import { offlinePlugin } from "./build/offline-plugin.ts";
import { ownZodPlugin } from "./build/own-zod-plugin.ts";

export default defineConfig({
  base: "./",
  plugins: [react(), ownZodPlugin(), enginesPlugin(), bootPlugin(), offlinePlugin()],
  // Browser data belongs to the origin, so a taken port is an error, never a move to another.
  server: { port: 5173, strictPort: true },
  worker: { format: "es" },
  build: {
    target: ["chrome123", "firefox128", "safari17.5"],
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
  test: {
    include: ["tests/**/*.test.{ts,tsx}"],
    setupFiles: ["tests/support/setup.ts"],
    testTimeout: 60_000,
  },
});
