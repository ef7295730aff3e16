import * as z from "zod/mini";
import { createClock, defineSetting } from "../../domain";
import { sameValue } from "../../lib";
import { mapAhead } from "./in-flight";
import type { Pass } from "./pass";

// Keys and secrets stay out of the change log, so that a device without them can tidy it. Each
// device that shares them keeps one object with all that it knows, and the later stamp wins.

/** The vault also holds what belongs to this device alone, such as the credentials for sync. */
const SHARED_ID = /^(provider|mcp|secret):/;

const secretSchema = z.object({
  id: z.string(),
  stamp: z.string(),
  /** Unset once it is deleted. */
  value: z.optional(z.string()),
  origin: z.optional(z.string()),
});
type Secret = z.infer<typeof secretSchema>;

const ledgerSchema = z.object({
  /** For each id, its stamp and a keyed digest by which a change is noticed. A deleted one has none. */
  known: z.record(z.string(), z.object({ stamp: z.string(), digest: z.optional(z.string()) })),
  seen: z.array(z.string()),
  /** This device's object, while that is up to date. */
  published: z.optional(z.string()),
});
type Ledger = z.infer<typeof ledgerSchema>;

export const secretsLedger = defineSetting(
  "local",
  "syncSecretsLedger",
  z.optional(ledgerSchema),
  undefined,
);

export function isSharedSecret(id: string): boolean {
  return SHARED_ID.test(id);
}

/** Exchanges keys and secrets if `enabled`. Otherwise takes this device's off the storage. */
export async function syncSecrets(pass: Pass, enabled: boolean): Promise<void> {
  const { store } = pass;
  const objects = pass.log.filter(({ kind }) => kind === "secrets");
  const own = objects.filter(({ deviceId }) => deviceId === store.deviceId).map(({ name }) => name);
  let stored = await store.read.setting(secretsLedger);
  const save = async (next: Ledger | undefined): Promise<void> => {
    if (!sameValue(next, stored)) await store.write((tx) => tx.set(secretsLedger, next));
    stored = structuredClone(next);
  };
  const ledger = enabled ? structuredClone(stored ?? { known: {}, seen: [] }) : undefined;

  if (ledger) {
    const secrets = await readVault(pass, ledger);
    ledger.seen = ledger.seen.filter((name) => objects.some((object) => object.name === name));
    for (const { name } of objects) {
      if (own.includes(name) || ledger.seen.includes(name)) continue;
      const content = await pass.objects.read(
        `log/${name}`,
        z.object({ secrets: z.array(secretSchema) }),
      );
      if (content === "damaged") pass.damaged.push(name);
      if (typeof content === "string") continue;
      for (const secret of content.secrets) await take(pass, ledger, secrets, secret);
      ledger.seen.push(name);
      await save(ledger);
    }
    if (!own.includes(ledger.published ?? "")) {
      await save(ledger);
      const { name } = pass.name("secrets");
      await pass.objects.write(`log/${name}`, { secrets: [...secrets.values()] });
      ledger.published = name;
    }
  }
  await save(ledger);
  const stale = own.filter((name) => name !== ledger?.published);
  await mapAhead(stale, (name) => pass.remote.delete(`log/${name}`));
}

/** The shared part of the vault, with a new stamp on whatever has changed since the last pass. */
async function readVault(pass: Pass, ledger: Ledger): Promise<Map<string, Secret>> {
  const { vault, deviceId } = pass.store;
  const infos = new Map((await vault.list()).map((info) => [info.id, info]));
  const secrets = new Map<string, Secret>();
  for (const id of new Set(
    [...infos.keys(), ...Object.keys(ledger.known)].filter(isSharedSecret),
  )) {
    const info = infos.get(id);
    const content = { id, origin: info?.origin, value: info && (await vault.get(id, info.origin)) };
    const digest = await digestOf(pass, content);
    let known = ledger.known[id];
    // One that is listed and cannot be read is not known to be deleted.
    if (info && content.value === undefined) continue;
    if (!known || known.digest !== digest) {
      const clock = createClock(deviceId, () => info?.updatedAt ?? pass.now());
      known = ledger.known[id] = { stamp: clock.next(known?.stamp), digest };
      ledger.published = undefined;
    }
    secrets.set(id, { ...content, stamp: known.stamp });
  }
  return secrets;
}

async function take(
  pass: Pass,
  ledger: Ledger,
  secrets: Map<string, Secret>,
  secret: Secret,
): Promise<void> {
  const { id, stamp, value, origin } = secret;
  if (!isSharedSecret(id) || stamp <= (secrets.get(id)?.stamp ?? "")) return;
  if (value === undefined) await pass.store.vault.delete(id);
  else await pass.store.vault.set(id, value, origin);
  secrets.set(id, secret);
  ledger.known[id] = { stamp, digest: await digestOf(pass, secret) };
  ledger.published = undefined;
}

async function digestOf(
  { keys }: Pass,
  { id, origin, value }: Omit<Secret, "stamp">,
): Promise<string | undefined> {
  return value === undefined
    ? undefined
    : keys.blind(`secret ${JSON.stringify([id, origin, value])}`);
}
