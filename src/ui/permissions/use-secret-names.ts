import { SECRET_PREFIX } from "../../tools";
import { useLive, useServices } from "../kit/services";

/** The names of the secrets that are set; undefined while they load. */
export function useSecretNames(): string[] | undefined {
  const { store } = useServices();
  return useLive(async () => {
    const secrets = await store.vault.list(SECRET_PREFIX);
    return secrets.map(({ id }) => id.slice(SECRET_PREFIX.length));
  }, [store]);
}
