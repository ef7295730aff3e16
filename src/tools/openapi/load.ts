import { fail, formatBytes, inBackground, type Result } from "../../lib";
import { fetchPublicFile } from "../modules/remote-module";
import type { Api } from "./api";
import type { readDocument } from "./read-document";

const MOST_BYTES = 20 * 1024 * 1024;
const LIMIT_MS = 60_000;
const TOO_LARGE = `The document is over the limit of ${formatBytes(MOST_BYTES)}.`;

const reader = inBackground<{ readDocument: typeof readDocument }>(
  () => new Worker(new URL("./read-worker.ts", import.meta.url), { type: "module" }),
);

export async function fetchApi(address: string): Promise<Result<Api>> {
  const withoutCors = "Download the document, and choose the file.";
  const file = await fetchPublicFile(address, MOST_BYTES, { tooLarge: TOO_LARGE, withoutCors });
  return file.ok ? readApiFile(file.value, address) : file;
}

/** `address` is where the document came from, which its servers may be relative to. */
export async function readApiFile(file: Blob, address?: string): Promise<Result<Api>> {
  if (file.size > MOST_BYTES) return fail(TOO_LARGE);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const outcome = await reader.callWithin(LIMIT_MS, async (api) =>
    api.readDocument(bytes, address),
  );
  if (outcome.ok) return outcome.value;
  return fail(
    `The document could not be read${outcome.error === "timeout" ? ` within ${LIMIT_MS / 1000} s` : ""}.`,
  );
}
