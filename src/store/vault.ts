import {
  type Bytes,
  createSignal,
  KDF_ITERATIONS,
  keyFromPassphrase,
  newId,
  randomBytes,
  seal,
  type Signal,
  unseal,
  utf8,
} from "../lib";
import type { Database, StoredSecret } from "./database/database";
import { live } from "./queries/live";
import type { Write } from "./writing/write";

export type SecretInfo = Omit<StoredSecret, "sealed">;

/** `none`: there is no passphrase, so the vault is always open. */
export type LockState = "none" | "locked" | "unlocked";

export class VaultLockedError extends Error {
  override name = "VaultLockedError";
  constructor() {
    super("Your keys are locked. Unlock them with your passphrase in Settings → Models.");
  }
}

/**
 * Keys and secrets, encrypted under a key that scripts can use but not read. Ids are prefixed by
 * their use: `provider:`, `mcp:`, `search:`, `secret:` (for tools and handlers) and `sync:`.
 *
 * While it is locked, whatever needs the key throws `VaultLockedError`: `set`, and `get` of a secret
 * that exists. Each tab is unlocked on its own, until it closes or reloads.
 */
export interface Vault {
  /** Undefined if there is none, or if it is bound to another origin than the one given. */
  get(id: string, origin?: string): Promise<string | undefined>;
  set(id: string, value: string, origin?: string): Promise<void>;
  delete(id: string): Promise<void>;
  list(prefix?: string): Promise<SecretInfo[]>;
  /** It reads `none` for the moment after start-up in which the database has not answered. */
  readonly lockState: Signal<LockState>;
  /** Throws `VaultLockedError` now, for work that could not be repeated after unlocking. */
  assertUnlocked(): Promise<void>;
  /** False for a wrong passphrase. */
  unlock(passphrase: string): Promise<boolean>;
  /** Locks every tab. */
  lock(): Promise<void>;
  /** Encrypts all secrets anew under the passphrase or, with undefined, under a key of this device. */
  setPassphrase(passphrase: string | undefined): Promise<void>;
  /** For a forgotten passphrase: deletes every secret, and the lock. */
  reset(): Promise<void>;
}

/** What the secrets are encrypted under. A new `epoch` makes every tab forget its key. */
type Keying = { epoch: string } & (
  | { deviceKey: CryptoKey }
  | { deviceKey?: undefined; salt: Bytes; iterations: number; check: Bytes }
);

const KEYING_ID = "vaultKeying";
const SALT_BYTES = 16;
const CHECK_CONTEXT = "passphrase check";

const contextOf = (id: string, origin: string | undefined): string => `${id} ${origin ?? ""}`;

export function createVault(
  db: Database,
  write: Write,
  now: () => number,
  closed: AbortSignal,
): Vault {
  const lockState = createSignal<LockState>("none");
  let unlocked: { epoch: string; key: CryptoKey } | undefined;

  const storedKeying = async (): Promise<Keying | undefined> =>
    (await db.local.get(KEYING_ID))?.value as Keying | undefined;

  function show(keying: Keying | undefined): void {
    if (!keying || keying.deviceKey) lockState.set("none");
    else lockState.set(unlocked?.epoch === keying.epoch ? "unlocked" : "locked");
  }
  // Left running, the query would collect every change to every database for as long as the page lives.
  closed.addEventListener(
    "abort",
    live(storedKeying, show, () => undefined),
  );

  function keyOf(keying: Keying): CryptoKey {
    if (keying.deviceKey) return keying.deviceKey;
    if (unlocked?.epoch === keying.epoch) return unlocked.key;
    show(keying);
    throw new VaultLockedError();
  }

  async function currentKeying(): Promise<Keying> {
    const stored = await storedKeying();
    if (stored) return stored;
    const { keying } = await newKeying(undefined);
    return write(async (tx) => {
      const fromOtherTab = await storedKeying();
      if (!fromOtherTab) await tx.put("local", { id: KEYING_ID, value: keying });
      return fromOtherTab ?? keying;
    });
  }

  // Encryption cannot happen within a transaction, so each write checks that what it read still
  // stands, and starts again if another tab came between.
  const vault: Vault = {
    lockState,
    async get(id, origin) {
      const [secret, keying] = await db.transaction("r", db.secrets, db.local, () =>
        Promise.all([db.secrets.get(id), storedKeying()]),
      );
      if (!secret || !keying || secret.origin !== origin) return undefined;
      const plain = await unseal(keyOf(keying), secret.sealed, contextOf(id, origin));
      return plain && new TextDecoder().decode(plain);
    },
    async set(id, value, origin) {
      const keying = await currentKeying();
      const sealed = await seal(keyOf(keying), utf8(value), contextOf(id, origin));
      const stored = await write(async () => {
        if ((await storedKeying())?.epoch !== keying.epoch) return false;
        await db.secrets.put({ id, origin, sealed, updatedAt: now() });
        return true;
      });
      if (!stored) await vault.set(id, value, origin);
    },
    delete: (id) => write(() => db.secrets.delete(id)),
    list: (prefix = "") =>
      db.secrets
        .where("id")
        .startsWith(prefix)
        .toArray((secrets) =>
          secrets.map(({ id, origin, updatedAt }) => ({ id, origin, updatedAt })),
        ),

    async assertUnlocked() {
      keyOf(await currentKeying());
    },
    async unlock(passphrase) {
      const keying = await storedKeying();
      if (!keying || keying.deviceKey) return true;
      const key = await keyFromPassphrase(passphrase, keying.salt, keying.iterations);
      if (!(await unseal(key, keying.check, CHECK_CONTEXT))) return false;
      unlocked = { epoch: keying.epoch, key };
      show(keying);
      return true;
    },
    async lock() {
      unlocked = undefined;
      await write(async (tx) => {
        const keying = await storedKeying();
        if (keying) await tx.put("local", { id: KEYING_ID, value: { ...keying, epoch: newId() } });
      });
      show(await storedKeying());
    },
    async setPassphrase(passphrase) {
      const old = await currentKeying();
      const oldKey = keyOf(old);
      const { keying, key } = await newKeying(passphrase);
      const before = await db.secrets.toArray();
      const resealed = await Promise.all(before.map((secret) => reseal(secret, oldKey, key)));
      const stored = await write(async (tx) => {
        const untouched = fingerprint(await db.secrets.toArray()) === fingerprint(before);
        if (!untouched || (await storedKeying())?.epoch !== old.epoch) return false;
        await db.secrets.bulkPut(resealed);
        await tx.put("local", { id: KEYING_ID, value: keying });
        return true;
      });
      if (!stored) return vault.setPassphrase(passphrase);
      unlocked = { epoch: keying.epoch, key };
      show(keying);
    },
    async reset() {
      await write(async (tx) => {
        await db.secrets.bulkDelete(await db.secrets.toCollection().primaryKeys());
        await tx.purge("local", [KEYING_ID]);
      });
      show(undefined);
    },
  };
  return vault;
}

async function newKeying(
  passphrase: string | undefined,
): Promise<{ keying: Keying; key: CryptoKey }> {
  const epoch = newId();
  if (passphrase === undefined) {
    const algorithm = { name: "AES-GCM", length: 256 };
    const key = await crypto.subtle.generateKey(algorithm, false, ["encrypt", "decrypt"]);
    return { key, keying: { epoch, deviceKey: key } };
  }
  const salt = randomBytes(SALT_BYTES);
  const key = await keyFromPassphrase(passphrase, salt);
  const check = await seal(key, new Uint8Array(), CHECK_CONTEXT);
  return { key, keying: { epoch, salt, iterations: KDF_ITERATIONS, check } };
}

async function reseal(secret: StoredSecret, from: CryptoKey, to: CryptoKey): Promise<StoredSecret> {
  const context = contextOf(secret.id, secret.origin);
  const plain = await unseal(from, secret.sealed, context);
  return plain ? { ...secret, sealed: await seal(to, plain, context) } : secret;
}

/** Each sealing has a nonce of its own, so any write changes this. */
function fingerprint(secrets: readonly StoredSecret[]): string {
  return secrets.map(({ sealed }) => sealed.join()).join(" ");
}
