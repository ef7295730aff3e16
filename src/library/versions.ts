import type { Version } from "../domain";
import { keepVersion, type Store, type Writer } from "../store";

const KEPT_VERSIONS = 50;

export type Wording = Pick<Version, "text" | "note">;

/** Adds the wordings that the owner's history lacks, in order, and lets the oldest go. */
export async function keepWordings(
  tx: Writer,
  ownerId: string,
  wordings: readonly Wording[],
): Promise<void> {
  for (const { text, note } of wordings)
    await keepVersion(tx, { ownerId, text, note }, KEPT_VERSIONS);
}

export function saveWordings(
  store: Store,
  ownerId: string,
  wordings: readonly Wording[],
): Promise<void> {
  return store.write((tx) => keepWordings(tx, ownerId, wordings));
}
