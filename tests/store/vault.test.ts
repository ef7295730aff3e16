import { expect, test, vi } from "vitest";
import { newId } from "../../src/lib/id";
import { VaultLockedError } from "../../src/store/vault";
import { testStore } from "../support/store";

const ORIGIN = "https://api.example.com";
const PASSPHRASE = "correct horse battery";

async function twoTabs() {
  const name = newId();
  const first = await testStore({ name });
  await first.vault.set("provider:a", "secret-value", ORIGIN);
  return [first, await testStore({ name })];
}

const storedKeys = async ({ db }) =>
  (await db.local.toArray())
    .flatMap(({ value }) => Object.values(value))
    .filter((value) => value instanceof CryptoKey);

test("a passphrase locks every tab that has not entered it, and leaves no key on the device", async () => {
  const [first, { vault }] = await twoTabs();
  expect(await storedKeys(first)).toMatchObject([{ extractable: false }]);
  await first.vault.setPassphrase(PASSPHRASE);
  expect(await storedKeys(first)).toEqual([]);
  expect(first.vault.lockState.get()).toBe("unlocked");

  await vi.waitFor(() => expect(vault.lockState.get()).toBe("locked"));
  await expect(vault.get("provider:a", ORIGIN)).rejects.toThrow(VaultLockedError);
  await expect(vault.set("secret:b", "x")).rejects.toThrow(VaultLockedError);
  expect(await vault.get("provider:keyless", ORIGIN)).toBeUndefined();
  expect(await vault.list()).toMatchObject([{ id: "provider:a", origin: ORIGIN }]);

  expect(await vault.unlock("wrong")).toBe(false);
  expect(await vault.unlock(PASSPHRASE)).toBe(true);
  expect(await vault.get("provider:a", ORIGIN)).toBe("secret-value");
  await vault.lock();
  await expect(first.vault.get("provider:a", ORIGIN)).rejects.toThrow(VaultLockedError);
}, 30_000);

test("a secret that another tab stores while the key changes is not lost", async () => {
  const [first, second] = await twoTabs();
  const ids = Array.from({ length: 10 }, (_, index) => `secret:${index}`);
  const storing = (async () => {
    for (const id of ids) await second.vault.set(id, id);
  })();
  await Promise.all([storing, first.vault.setPassphrase(undefined)]);
  expect(await Promise.all(ids.map((id) => first.vault.get(id)))).toEqual(ids);
});

test("removing the passphrase keeps the secrets, and a reset erases them", async () => {
  const [first, second] = await twoTabs();
  await first.vault.setPassphrase(PASSPHRASE);
  await expect(second.vault.setPassphrase(undefined)).rejects.toThrow(VaultLockedError);
  await first.vault.setPassphrase(undefined);
  expect(await second.vault.get("provider:a", ORIGIN)).toBe("secret-value");

  await first.vault.setPassphrase(PASSPHRASE);
  await second.vault.reset();
  expect(await second.vault.list()).toEqual([]);
  await second.vault.set("secret:b", "new");
  expect(await first.vault.get("secret:b")).toBe("new");
}, 30_000);
