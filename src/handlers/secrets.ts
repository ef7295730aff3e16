import { type Failure, phrase } from "../domain";
import { fail, ok, type Result } from "../lib";
import { type Vault, VaultLockedError } from "../store";
import type { Handler } from "./handler";

/** `$NAME` or `${NAME}`. `$$` is a dollar sign. */
const REFERENCE = /\$(?:\$|([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/g;
const VAULT_PREFIX = "secret:";

/** The secrets that a handler's `env` refers to. */
export function secretNames({ env }: Handler): string[] {
  const references = env.flatMap(({ value }) => [...value.matchAll(REFERENCE)]);
  return [...new Set(references.flatMap(([, bare, braced]) => bare ?? braced ?? []))];
}

/** The names of the secrets that the user has entered. */
export async function storedSecretNames(vault: Vault): Promise<string[]> {
  return (await vault.list(VAULT_PREFIX)).map(({ id }) => id.slice(VAULT_PREFIX.length));
}

/** The values of the handler's secrets, by name. */
export async function readSecrets(
  handler: Handler,
  vault: Vault,
): Promise<Result<Map<string, string>, Failure>> {
  const secrets = new Map<string, string>();
  try {
    for (const name of secretNames(handler)) {
      const value = await vault.get(VAULT_PREFIX + name);
      if (value === undefined)
        return fail({
          kind: "handler",
          message: phrase("handler.no-secret", { name }),
          fix: phrase("handler.add-secret"),
        });
      secrets.set(name, value);
    }
  } catch (error) {
    if (error instanceof VaultLockedError)
      return fail({ kind: "locked", message: phrase("keys.locked"), fix: phrase("keys.unlock") });
    throw error;
  }
  return ok(secrets);
}

export function fillEnv(
  { env }: Handler,
  secrets: ReadonlyMap<string, string>,
): Record<string, string> {
  const fill = (_: string, bare?: string, braced?: string): string =>
    secrets.get(bare ?? braced ?? "") ?? "$";
  return Object.fromEntries(env.map(({ name, value }) => [name, value.replace(REFERENCE, fill)]));
}

/** Puts `$NAME` back for each value, since an error page often repeats the request. */
export function hideSecrets(text: string, secrets: ReadonlyMap<string, string>): string {
  for (const [name, value] of secrets) if (value) text = text.split(value).join(`$${name}`);
  return text;
}
