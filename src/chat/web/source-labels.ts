import { callsOf, identityOf, isReadable, labelledIn, type Source } from "../../domain";
import type { Store } from "../../store";

const RECENT_ANSWERS = 20;

/** The numbers given within each recent answer. Calls that run side by side have not stored theirs yet. */
const given = new Map<string, Map<string, number>>();

/** Numbers sources for a model to cite. On one branch a page keeps its number, and no other gets it. */
export async function labelSources(
  store: Store,
  messageId: string,
  sources: readonly Source[],
): Promise<Source[]> {
  const branch = (await store.read.branch(messageId)).filter(isReadable);
  const labels = given.get(messageId) ?? new Map<string, number>();
  given.set(messageId, labels);
  for (const old of [...given.keys()].slice(0, -RECENT_ANSWERS)) given.delete(old);

  const stored = labelledIn(branch.flatMap(({ parts }) => callsOf(parts)));
  for (const [label, source] of stored) labels.set(identityOf(source), label);
  return sources.map((source) => {
    const label =
      labels.get(identityOf(source)) ?? Math.max(0, ...stored.keys(), ...labels.values()) + 1;
    labels.set(identityOf(source), label);
    return { ...source, label };
  });
}
