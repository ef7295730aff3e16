import type { Version } from "../domain/tables/version";
import type { Store } from "../store/store";
import { keepVersion } from "../store/writing/versions";
import type { Writer } from "../store/writing/writer";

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
