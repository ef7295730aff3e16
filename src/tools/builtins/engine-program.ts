import paths from "virtual:engines";
import { LIMITS } from "../../domain";
import { MISSING_PART_ADVICE } from "../../lib";
import type { EngineFiles, Program } from "../sandbox/contract";

/** Our side of each engine, which starts it from its files and takes calls. */
const DRIVERS = {
  javascript: () => import("./engines/javascript.ts?bundle"),
  sql: () => import("./engines/sql.ts?bundle"),
  bash: () => import("./engines/bash.ts?bundle"),
  python: () => import("./engines/python.ts?bundle"),
  vega: () => import("./engines/vega.ts?bundle"),
};

export type EngineName = keyof typeof DRIVERS;

/** A program that has no network and no secrets. Each `session` has a sandbox of its own. */
export async function engineProgram(
  engine: EngineName,
  session: string,
  baseUrl: URL,
): Promise<Program & Required<Pick<Program, "engineFiles">>> {
  return {
    id: `engine:${engine}:${session}`,
    code: (await DRIVERS[engine]()).default,
    granted: { network: [], secrets: [], files: true },
    timeoutMs: LIMITS.toolDefaultTimeoutMs,
    engineFiles: () => fetchFiles(engine === "javascript" ? [] : paths[engine], baseUrl),
  };
}

export async function fetchFiles(wanted: readonly string[], baseUrl: URL): Promise<EngineFiles> {
  const files: EngineFiles = {};
  async function fetchOne(path: string): Promise<void> {
    const response = await fetch(new URL(path, baseUrl));
    // A static host answers a missing file with index.html.
    if (!response.ok || response.headers.get("content-type")?.includes("text/html"))
      throw new Error(`${path} is missing`);
    files[path.slice(path.lastIndexOf("/") + 1)] = await response.arrayBuffer();
  }
  await Promise.all(wanted.map(fetchOne)).catch((cause: unknown) => {
    throw new Error(`The engine could not be downloaded. ${MISSING_PART_ADVICE}`, { cause });
  });
  return files;
}
