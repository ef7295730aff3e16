import { seal, unseal, utf8 } from "../../lib";
import { SyncError } from "../failure";
import type { Remote, RemoteObject } from "../storage/remote";
import { mapAhead } from "./in-flight";
import type { Keys } from "./keys";
import type { Pass } from "./pass";
import { allHaveRead } from "./presence";

/** The media type leads the bytes at a fixed width, so that a file's stored size is known in advance. */
const TYPE_BYTES = 128;
const SEAL_BYTES = 12 + 16;
/** In a folder, a file can come before the record that names it, and a device's word before its work. */
const CARRIED_WAIT_MS = 30 * 24 * 60 * 60_000;
const FILE_NAME = /^[\da-f]{64}$/;

/** Uploads those of the files that this device has and the storage lacks, or has only part of. */
export async function uploadFiles(pass: Pass, ids: readonly string[]): Promise<void> {
  const found = await mapAhead([...new Set(ids)], async (id) => {
    const blob = await pass.store.files.getLocal(id);
    const path = await pathOf(pass.keys, id);
    return blob && (await pass.remote.size(path)) !== storedBytes(blob) ? { path, blob } : [];
  });
  // One at a time, as each is held in memory whole.
  for (const { path, blob } of found.flat()) await upload(pass, path, blob);
}

/** Undefined if the storage does not have the file. */
export async function downloadFile(
  remote: Remote,
  keys: Keys,
  id: string,
): Promise<Blob | undefined> {
  const path = await pathOf(keys, id);
  const sealed = await remote.get(path);
  if (!sealed) return undefined;
  const plain = await unseal(keys.content, sealed, path);
  if (!plain && remote.isCarried)
    throw new SyncError(
      "arriving",
      `An attachment came only in part so far (${path}). Open it again when your sync program has finished.`,
    );
  if (!plain)
    throw new SyncError(
      "other",
      `An attachment on the storage is damaged, and was not used. Delete ${path} there, then rebuild the storage from a device that has the file.`,
    );
  const type = new TextDecoder().decode(plain.subarray(0, TYPE_BYTES)).trim();
  return new Blob([plain.subarray(TYPE_BYTES)], { type });
}

/** Uploads the files that records refer to and the storage lacks. Resolves to those there that nothing refers to. */
export async function reconcileFiles(pass: Pass): Promise<RemoteObject[]> {
  const stored = new Map(
    (await pass.remote.list("files")).map((file) => [`files/${file.name}`, file]),
  );
  for (const id of await pass.replica.fileIds()) {
    const path = await pathOf(pass.keys, id);
    const blob = await pass.store.files.getLocal(id);
    if (blob && stored.get(path)?.bytes !== storedBytes(blob)) await upload(pass, path, blob);
    stored.delete(path);
  }
  return [...stored.values()].filter(({ name }) => FILE_NAME.test(name));
}

/** Deletes those of the unused files that no device can still come to name, and resolves to the names of the rest. */
export async function dropFiles(
  pass: Pass,
  unused: readonly RemoteObject[],
  storageNow: number,
): Promise<string[]> {
  const isAlone = !pass.remote.isCarried && allHaveRead(pass, Infinity);
  const released = new Set(releasedFiles(pass));
  const gone = new Set(
    unused.filter(
      ({ name, modifiedAt }) =>
        (isAlone || released.has(name)) && storageNow - modifiedAt >= pass.tuning.orphanFileMs,
    ),
  );
  await mapAhead([...gone], ({ name }) => pass.remote.delete(`files/${name}`));
  return unused.flatMap((file) => (gone.has(file) ? [] : file.name));
}

/** The files that this device's last snapshot did not name, once every device has read it. */
export function releasedFiles(pass: Pass): string[] {
  const { unusedFiles } = pass.cursor;
  if (!unusedFiles || !allHaveRead(pass, unusedFiles.order)) return [];
  const { names, since } = unusedFiles;
  return since ? names.filter((name) => pass.now() - (since[name] ?? 0) >= CARRIED_WAIT_MS) : names;
}

async function upload({ remote, keys }: Pass, path: string, blob: Blob): Promise<void> {
  const type = utf8(blob.type.padEnd(TYPE_BYTES)).subarray(0, TYPE_BYTES);
  const plain = new Uint8Array(await new Blob([type, blob]).arrayBuffer());
  await remote.put(path, await seal(keys.content, plain, path));
}

async function pathOf(keys: Keys, id: string): Promise<string> {
  return `files/${await keys.blind(`file ${id}`)}`;
}

function storedBytes(blob: Blob): number {
  return TYPE_BYTES + blob.size + SEAL_BYTES;
}
