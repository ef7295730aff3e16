// Runs the unit tests, then the browser tests on a production build, and prints one total.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ensureChromium } from "./chromium.js";
import { buildRelease, hasRelease, NO_HISTORY } from "./released.js";

const folder = mkdtempSync(join(tmpdir(), "whittle-test-"));
const report = join(folder, "report.json");
const total = { passed: 0, failed: 0, skipped: 0 };

/** Runs a step and adds its counts. A step that fails without a failed test counts as one failure. */
function step(command, count = () => ({}), env = {}) {
  rmSync(report, { force: true });
  const options = { shell: true, stdio: "inherit", env: { ...process.env, ...env } };
  const succeeded = spawnSync(command, options).status === 0;
  let counts = {};
  try {
    counts = count(JSON.parse(readFileSync(report, "utf8")));
  } catch {
    // The step wrote no report; its exit status decides.
  }
  total.passed += counts.passed ?? 0;
  total.skipped += counts.skipped ?? 0;
  total.failed += Math.max(counts.failed ?? 0, succeeded ? 0 : 1);
  return succeeded;
}

ensureChromium();
step(`npx vitest run --reporter=default --reporter=json --outputFile="${report}"`, (result) => ({
  passed: result.numPassedTests,
  failed: result.numFailedTests,
  skipped: result.numPendingTests,
}));
if (hasRelease()) buildRelease();
else console.log(NO_HISTORY);
if (step("npm run build")) {
  step(
    "npx playwright test --reporter=list,json",
    ({ stats }) => ({ passed: stats.expected, failed: stats.unexpected, skipped: stats.skipped }),
    { PLAYWRIGHT_JSON_OUTPUT_FILE: report },
  );
}
rmSync(folder, { recursive: true });

const skipped = total.skipped > 0 ? `, ${total.skipped} skipped` : "";
console.log(`${total.passed} passed, ${total.failed} failed${skipped}`);
process.exit(total.failed > 0 ? 1 : 0);
