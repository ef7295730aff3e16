import * as z from "zod/mini";
import { fromBase64, newId, parseJson, randomBytes, toBase64, toHex } from "../lib";
import type { Store } from "../store";
import { type Connection, connectionSetting } from "./connection";
import { SyncError } from "./failure";
import { type Invitation, openInvitation, writeInvitation } from "./invitation";
import { createEngine, type Engine } from "./protocol/engine";
import { holdsLibrary, openLibrary } from "./protocol/header";
import { cursorSetting } from "./protocol/pass";
import { secretsLedger } from "./protocol/secrets";
import { findBucket } from "./storage/find-bucket";
import { createFolderRemote } from "./storage/folder";
import type { Remote } from "./storage/remote";
import { createS3 } from "./storage/s3";
import { cleanTarget, type Target, targetSchema } from "./storage/target";
import { createWebDav } from "./storage/webdav";

const PROBE_BYTES = 16;

const accessSchema = z.object({
  target: targetSchema,
  master: z.string(),
  fingerprint: z.string(),
});

const vaultId = ({ id }: Connection): string => `sync:${id}`;
const originOf = ({ address, folder }: Connection): string | undefined =>
  folder ? undefined : new URL(address).origin;

function remoteFor(target: Target, stop: AbortSignal): Remote {
  if (target.folder) return createFolderRemote(target.folder, stop);
  return (target.kind === "s3" ? createS3 : createWebDav)(target, stop);
}

/** Tries all that sync will ask of the storage. Resolves to whether it already holds a library. */
export async function testStorage(typed: Target, stop: AbortSignal): Promise<boolean> {
  const remote = remoteFor(await located(typed, stop), stop);
  // The header comes first, as a storage in a newer format must not be written to at all.
  const isInUse = await holdsLibrary(remote);
  await probe(remote);
  return isInUse;
}

/** Joins the library on the storage, or starts one there. Nothing is kept unless all of it works. */
export async function connect(
  store: Store,
  source: Target | Invitation,
  passphrase: string,
  stop: AbortSignal,
): Promise<void> {
  const isInvited = "credentials" in source;
  if (!isInvited) cleaned(source);
  if (!passphrase)
    throw new SyncError("passphrase", "Enter a passphrase. Your chats are encrypted under it.");
  const target = await located(isInvited ? await openInvitation(source, passphrase) : source, stop);
  const remote = remoteFor(target, stop);
  const isNew = !(await holdsLibrary(remote));
  if (isNew) await probe(remote);
  const { master, fingerprint } = await openLibrary(remote, passphrase, !isInvited);
  if (!isNew) await probe(remote);

  const { folder, ...plain } = target;
  const { kind, address } = plain;
  const invitation = folder ? "" : await writeInvitation(plain, passphrase);
  const connection: Connection = { id: newId(), kind, address, folder, secrets: false, invitation };
  const access: z.infer<typeof accessSchema> = {
    target: plain,
    master: toBase64(master),
    fingerprint,
  };
  stop.throwIfAborted();
  await store.vault.set(vaultId(connection), JSON.stringify(access), originOf(connection));
  await replaceConnection(store, connection);
}

/** Forgets the storage, its credentials and its key. Records and files stay, here and there. */
export function disconnect(store: Store): Promise<void> {
  return replaceConnection(store, undefined);
}

export async function engineFor(
  store: Store,
  connection: Connection,
  stop: AbortSignal,
): Promise<Engine> {
  const stored = await store.vault.get(vaultId(connection), originOf(connection));
  const access = accessSchema.safeParse(parseJson(stored ?? "")).data;
  if (!access)
    throw new SyncError(
      "denied",
      "This device no longer has the credentials for sync. Disconnect, then connect again.",
    );
  const library = { master: fromBase64(access.master), fingerprint: access.fingerprint };
  const remote = remoteFor({ ...access.target, folder: connection.folder }, stop);
  return createEngine({ store, remote, library });
}

async function replaceConnection(store: Store, next: Connection | undefined): Promise<void> {
  const previous = await store.write(async (tx) => {
    const current = await tx.setting(connectionSetting);
    await tx.purge("local", [connectionSetting.id, cursorSetting.id, secretsLedger.id]);
    if (next) await tx.set(connectionSetting, next);
    return current;
  });
  if (previous) await store.vault.delete(vaultId(previous));
}

function cleaned(typed: Target): Target {
  const target = cleanTarget(typed);
  if (!target.ok) throw new SyncError("address", target.error);
  return target.value;
}

async function located(typed: Target, stop: AbortSignal): Promise<Target> {
  const target = cleaned(typed);
  return target.kind === "s3" ? findBucket(target, stop) : target;
}

async function probe(remote: Remote): Promise<void> {
  const name = `test-${newId()}`;
  const path = `log/${name}`;
  const bytes = randomBytes(PROBE_BYTES);
  await remote.prepare();
  await remote.put(path, bytes);
  const [read, listing] = await Promise.all([
    remote.get(path),
    remote.list("log"),
    remote.size(path),
  ]).finally(() => remote.delete(path));
  if (!read || toHex(read) !== toHex(bytes) || !listing.some((object) => object.name === name))
    throw new SyncError(
      "address",
      "The storage took a test object, but did not give it back or list it. Check the address and the kind of storage.",
    );
}
