import * as z from "zod/mini";
import { defineSetting, type HandlerSet } from "../domain";
import { newId } from "../lib";
import type { Store } from "../store";
import { DEFAULT_YAML } from "./handler";

/**
 * The sets in force, in the order in which they are tried. There are several when two devices each
 * saved one before they synced, or when one from a backup was switched on.
 */
export function activeSets(sets: readonly HandlerSet[]): HandlerSet[] {
  return sets
    .filter(({ enabled }) => enabled)
    .sort((a, b) => a.createdAt - b.createdAt || (a.id < b.id ? -1 : 1));
}

/** All that is in force, as one text. */
export function activeYaml(sets: readonly HandlerSet[]): string {
  const texts = activeSets(sets).map(({ yaml }) => yaml);
  return texts.length > 0 ? texts.reduce(joinYaml) : DEFAULT_YAML;
}

export function joinYaml(first: string, second: string): string {
  return first.trim() ? `${first.trimEnd()}\n---\n${second.replace(/^\s*---\s*\n/, "")}` : second;
}

/** Unsaved YAML, and the saved text that it started from. */
const draftSchema = z.object({ yaml: z.string(), basis: z.string() });

export type HandlerDraft = z.infer<typeof draftSchema>;
export const handlerDraft = defineSetting(
  "local",
  "handlerDraft",
  z.optional(draftSchema),
  undefined,
);

/** Makes `yaml` the only set in force, and ends the draft. Sets that await review stay as they are. */
export function saveHandlers(store: Store, yaml: string): Promise<void> {
  return store.write(async (tx) => {
    const [kept, ...merged] = activeSets(await tx.all("handlers")).map(({ id }) => id);
    // A random id keeps somebody else's backup from replacing this set.
    if (kept === undefined) await tx.put("handlers", { id: newId(), yaml, enabled: true });
    else await tx.update("handlers", kept, { yaml });
    for (const id of merged)
      for (const version of await tx.versions(id))
        await tx.update("versions", version.id, { ownerId: kept });
    await tx.purge("handlers", merged);
    await tx.set(handlerDraft, undefined);
  });
}

/** Puts a set that awaited review in force. Sets are tried oldest first, so the user's own stay ahead of it. */
export async function switchOnHandlers(store: Store, id: string): Promise<void> {
  await store.write((tx) => tx.update("handlers", id, { enabled: true, createdAt: Date.now() }));
}

/** Resolves to the function that brings the set back, with its versions. */
export function removeHandlers(store: Store, set: HandlerSet): Promise<() => Promise<void>> {
  return store.write(async (tx) => {
    const versions = await tx.versions(set.id);
    await tx.purge("handlers", [set.id]);
    return () =>
      store.write(async (undo) => {
        await undo.put("handlers", set);
        await undo.putMany("versions", versions);
      });
  });
}
