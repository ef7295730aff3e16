import * as z from "zod/mini";
import { type Bytes, isObject, parseJson, randomBytes, utf8 } from "../../lib";
import { SyncError } from "../failure";
import { type Remote, ROOT_FOLDER } from "../storage/remote";
import { lock, lockedSchema, unlock } from "./keys";
import { listLog } from "./log-names";

/**
 * Raise it for any change that an older app would damage. Every object states it, and an older app
 * stops at the first that it meets. The header keeps the version that it was written with: uploads
 * are not atomic, and a library cannot be read without it.
 */
export const FORMAT_VERSION = 2;

const HEADER_PATH = "header.json";
const MASTER_KEY_BYTES = 32;

const headerSchema = z.object({
  format: z.literal("whittle-sync"),
  version: z.int().check(z.gte(1)),
  key: lockedSchema,
});
type Header = z.infer<typeof headerSchema>;

export interface Library {
  master: Bytes;
  /** The master key as the header holds it. It tells this library from one set up in its place. */
  fingerprint: string;
}

/** Throws if a header or an object says that a later version of the format wrote it. */
export function refuseNewer(value: unknown): void {
  if (isObject(value) && typeof value.version === "number" && value.version > FORMAT_VERSION)
    throw new SyncError(
      "newer",
      `A newer Whittle uses this storage (sync format ${value.version}; this app knows ${FORMAT_VERSION}). ` +
        "This device has stopped writing to it, and keeps your changes. Update the app.",
    );
}

export async function holdsLibrary(remote: Remote): Promise<boolean> {
  return typeof (await readHeader(remote)) === "object";
}

/** Unlocks the library on the storage. With `mayCreate`, an empty storage gets a new one. */
export async function openLibrary(
  remote: Remote,
  passphrase: string,
  mayCreate: boolean,
): Promise<Library> {
  let header = await readHeader(remote);
  if (typeof header === "string" && mayCreate && (await isUnused(remote, header))) {
    const key = await lock(randomBytes(MASTER_KEY_BYTES), passphrase, HEADER_PATH);
    const fresh: Header = { format: "whittle-sync", version: FORMAT_VERSION, key };
    await remote.put(HEADER_PATH, utf8(JSON.stringify(fresh, null, 2)));
    // Another device may be setting up at the same moment. Whichever header stays is the library's.
    header = await readHeader(remote);
  }
  if (typeof header === "string") throw unusable(remote, header);
  const master = await unlock(header.key, passphrase, HEADER_PATH);
  if (master) return { master, fingerprint: header.key.sealed };
  throw new SyncError(
    "passphrase",
    "Wrong passphrase. This storage already holds a library: enter the passphrase that you chose on the first device. Nothing was changed.",
  );
}

/** Throws unless the storage still holds the library that this device joined, in a format that it knows. */
export async function checkHeader(remote: Remote, fingerprint: string): Promise<void> {
  const header = await readHeader(remote);
  if (typeof header === "string") throw unusable(remote, header);
  if (header.key.sealed !== fingerprint)
    throw new SyncError(
      "replaced",
      "The storage now holds another library, or its header was altered. Nothing was changed. Disconnect, then connect again.",
    );
}

async function readHeader(remote: Remote): Promise<Header | "missing" | "damaged"> {
  const bytes = await remote.get(HEADER_PATH);
  if (!bytes) return "missing";
  const value = parseJson(new TextDecoder().decode(bytes));
  refuseNewer(value);
  return headerSchema.safeParse(value).data ?? "damaged";
}

/** In a folder, any trace of a library may be the start of one that is on its way. */
async function isUnused(remote: Remote, header: "missing" | "damaged"): Promise<boolean> {
  if ((await listLog(remote)).length > 0) return false;
  if (!remote.isCarried) return true;
  const others = await Promise.all([remote.list("files"), remote.list("snapshots")]);
  return header === "missing" && others.flat().every(({ name }) => name.startsWith("."));
}

function unusable(remote: Remote, state: "missing" | "damaged"): SyncError {
  return new SyncError(
    "replaced",
    `${ROOT_FOLDER}/${HEADER_PATH} on the storage is ${state}, and the library cannot be read without it. ` +
      `Nothing was changed. ${remote.isCarried ? "If the folder is still being copied, wait for that. Otherwise put" : "Put"} it back, or delete the ${ROOT_FOLDER} folder and set sync up again from a device that has your chats.`,
  );
}
