// Builds a released version from git history, for the tests that run it beside the present one.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The commit that released version 1 of the database, backups, links and sync. */
export const RELEASE = "aa5a18a";

export const NO_HISTORY = `Commit ${RELEASE} is not in this checkout's history, so the release cannot be built.`;

/** Outside the checkout, whose own packages the build would otherwise find. */
export const RELEASED_DIST = join(tmpdir(), `whittle-release-${RELEASE}`);

export function hasRelease() {
  return spawnSync("git", ["cat-file", "-e", `${RELEASE}^{commit}`]).status === 0;
}

/** Builds it once, with the packages of its own lock file. */
export function buildRelease() {
  if (existsSync(join(RELEASED_DIST, "index.html"))) return;
  const work = `${RELEASED_DIST}.${process.pid}`;
  const run = (command, cwd) => {
    const { status, stderr } = spawnSync(command, { shell: true, cwd, encoding: "utf8" });
    if (status !== 0) throw new Error(`Building ${RELEASE} failed at "${command}":\n${stderr}`);
  };
  console.log(`Building the release ${RELEASE}…`);
  mkdirSync(work, { recursive: true });
  try {
    run(`git archive --output="${join(work, "source.tar")}" ${RELEASE}`);
    run("tar -xf source.tar", work);
    run("npm ci --include=dev --ignore-scripts --no-audit --no-fund --prefer-offline", work);
    run("npx vite build", work);
    rmSync(RELEASED_DIST, { recursive: true, force: true });
    renameSync(join(work, "dist"), RELEASED_DIST);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
