import type { Sync } from "../../sync";
import { useLoaded, useServices } from "../kit/services";

/** Undefined while it loads. */
export function useSync(): Sync | undefined {
  const { sync } = useServices();
  return useLoaded(() => sync(), [sync]);
}
