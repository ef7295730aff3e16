import type { Lockfile } from "pyodide";
import { version as PYODIDE_VERSION } from "pyodide/package.json";
import {
  type Bytes,
  chunksOf,
  explainUnreachable,
  fail,
  ok,
  OverLimitError,
  type Result,
  sha256Hex,
  watchSilence,
  whyUnreachable,
} from "../../../lib";
import PINNED from "./pinned-wheels.json";

const PYODIDE_BASE = `https://cdn.jsdelivr.net/pyodide/v${PYODIDE_VERSION}/full/`;
const PYPI_BASE = "https://files.pythonhosted.org/packages/";

/**
 * Thousands of bytes. The lock file has no sizes, and the host may not be asked before the user has
 * agreed, so these stand in for the packages that are used most, and for all that those depend on.
 */
const ABOUT_KB: Record<string, number> = {
  contourpy: 119,
  cycler: 8,
  fonttools: 1153,
  kiwisolver: 37,
  lxml: 2146,
  matplotlib: 6982,
  micropip: 115,
  numpy: 2961,
  packaging: 96,
  pandas: 4178,
  pillow: 1038,
  pyparsing: 123,
  "python-dateutil": 230,
  pytz: 510,
  "scikit-learn": 4449,
  scipy: 14_030,
  six: 11,
  threadpoolctl: 19,
  "typing-extensions": 45,
  tzdata: 349,
};

/** A package's file. A few of Pyodide's are archives of shared libraries. */
export interface Wheel {
  name: string;
  version: string;
  file: string;
  sha256: string;
  url: URL;
  /** Roughly, where it is known. */
  bytes?: number;
}

/** `mirror` is a folder that holds every wheel, in place of Pyodide's host and PyPI's. */
export function wheelsOf({ packages }: Lockfile, mirror: URL | undefined): Map<string, Wheel> {
  return new Map(
    Object.entries(packages).map(([name, { version, file_name: file, sha256 }]) => {
      const pinned = PINNED.find((wheel) => wheel.file === file);
      // PyPI keeps a file under its BLAKE2b hash.
      const home = pinned
        ? PYPI_BASE + pinned.blake2b.replace(/(..)(..)(.*)/, "$1/$2/$3/")
        : PYODIDE_BASE;
      const about = ABOUT_KB[name];
      const bytes = pinned?.bytes ?? (about && about * 1000);
      return [name, { name, version, file, sha256, url: new URL(file, mirror ?? home), bytes }];
    }),
  );
}

const SILENCE_MS = 60_000;
const LARGEST_BYTES = 200 * 1024 * 1024;

/** The wheel's bytes, if they have its hash, or why not. `onProgress` gets the length where the host gives it. */
export async function downloadWheel(
  { url, file, sha256 }: Wheel,
  signal: AbortSignal,
  onProgress: (bytes: number, length: number | undefined) => void,
): Promise<Result<Bytes>> {
  const silence = watchSilence(SILENCE_MS);
  let response: Response | undefined;
  try {
    response = await fetch(url, {
      signal: AbortSignal.any([signal, silence.signal]),
      // The app keeps its own copy, and the browser's could be a wrong one that stays for a year.
      cache: "no-store",
      referrerPolicy: "no-referrer",
    });
    if (!response.ok) return fail(`${url.host} answered ${response.status} for ${file}.`);
    // A static host answers a missing file with index.html.
    if (response.headers.get("content-type")?.includes("text/html"))
      return fail(`${url.host} answered with a web page in place of ${file}.`);

    const length = Number(response.headers.get("content-length")) || undefined;
    const chunks: Bytes[] = [];
    let size = 0;
    for await (const chunk of chunksOf(response.body, LARGEST_BYTES)) {
      silence.heard();
      chunks.push(chunk);
      onProgress((size += chunk.length), length);
    }
    const bytes = new Uint8Array(await new Blob(chunks).arrayBuffer());
    return (await sha256Hex(bytes)) === sha256
      ? ok(bytes)
      : fail(`${file} from ${url.host} has the wrong SHA-256 hash, so it was thrown away.`);
  } catch (error) {
    if (signal.aborted) return fail("The download was stopped.");
    if (error instanceof OverLimitError) return fail(`${file} was refused. ${error.message}.`);
    if (silence.signal.aborted) return fail(`${url.host} sent nothing for ${SILENCE_MS / 1000} s.`);
    if (response) return fail(`The download of ${file} from ${url.host} broke off.`);
    const reason = await whyUnreachable(url, { signal });
    return fail(
      reason === "cors"
        ? `${url.host} does not let this site read ${file}: the file or its CORS header is missing.`
        : explainUnreachable(reason, url.host),
    );
  } finally {
    silence.end();
  }
}
