import { defineConfig } from "@playwright/test";
import { CHROMIUM_ARGS, findChromium } from "./scripts/chromium.js";

export default defineConfig({
  testDir: "e2e",
  fullyParallel: true,
  forbidOnly: true,
  // One more than a small machine has cores, as tests spend part of their time waiting.
  workers: 3,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  use: {
    launchOptions: { executablePath: findChromium(), args: CHROMIUM_ARGS },
    // A service worker would hide requests from `page.route`. The offline tests turn it on.
    serviceWorkers: "block",
    reducedMotion: "reduce",
    actionTimeout: 20_000,
    screenshot: "only-on-failure",
  },
});
