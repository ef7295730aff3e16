import { createSignal } from "../signal";

/**
 * Set once at start-up. `base` is the folder of the `whittle` command's endpoints beside the app,
 * and `origins` are those that it forwards to.
 */
export const commandOffer = createSignal<{ base: string; origins: readonly string[] } | undefined>(
  undefined,
);
