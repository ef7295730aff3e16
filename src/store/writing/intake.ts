import {
  type AnyRecord,
  descriptorOf,
  type Entry,
  phrase,
  type RestorePolicy,
  type Salvage,
  salvage,
  type TableName,
  withoutRights,
} from "../../domain";
import { newId, sameValue } from "../../lib";
import { anyTable } from "../database/database";
import type { Store } from "../store";
import { restartTrashTime } from "../trash";
import { keepVersion } from "./versions";

/** `added` also stands for a record that came back from the trash. */
export type Outcome = "added" | "updated" | "unchanged";

/**
 * Merges admitted records in one transaction, and resolves to the outcome of each. It deletes
 * nothing, brings back what was trashed or purged, and replaces a stored record that is damaged.
 */
export function takeIn(
  store: Store,
  entries: readonly Entry[],
  policy: RestorePolicy,
): Promise<Map<Entry, Outcome>> {
  return store.write(async (tx) => {
    const outcomes = new Map<Entry, Outcome>();
    for (const table of new Set(entries.map((entry) => entry.table))) {
      const descriptor = descriptorOf(table);
      const own = entries.filter((entry) => entry.table === table);
      const found = await anyTable(store.db, table).bulkGet(own.map(({ record }) => record.id));
      const changed: AnyRecord[] = [];
      for (const [index, entry] of own.entries()) {
        const [stored, incoming] = [found[index], entry.record as AnyRecord];
        if (!stored || !descriptor.schema.safeParse(stored).success) {
          changed.push(
            descriptor.restore({ stored: undefined, incoming, later: incoming, policy }),
          );
          outcomes.set(entry, "added");
          continue;
        }
        const { record, texts, copies } = restoreOver(table, stored, incoming, policy);
        for (const text of texts) await keepVersion(tx, text);
        const revived = stored.trashedAt !== undefined && record.trashedAt === undefined;
        const same = sameValue(record, stored);
        if (!same) changed.push(record, ...copies);
        outcomes.set(entry, revived ? "added" : same ? "unchanged" : "updated");
      }
      await tx.putMany(table, changed as Entry["record"][]);
      const trashed = changed.filter(({ trashedAt }) => trashedAt !== undefined);
      await restartTrashTime(
        store,
        trashed.map(({ id }) => [table, id]),
      );
    }
    return outcomes;
  });
}

/** The copy that the table chooses, with all that its rules protect of the other. */
function restoreOver(
  table: TableName,
  stored: AnyRecord,
  incoming: AnyRecord,
  policy: RestorePolicy,
): Omit<Salvage, "texts"> & { texts: Parameters<typeof keepVersion>[1][] } {
  const later = isLater(table, incoming, stored) ? incoming : stored;
  const chosen = descriptorOf(table).restore({ stored, incoming, later, policy });
  const mine = salvage(table, chosen, stored);
  const theirs = salvage(table, mine.record, incoming);
  const trashedAt = incoming.trashedAt === undefined ? undefined : stored.trashedAt;
  return {
    record: { ...theirs.record, trashedAt },
    texts: [
      ...mine.texts.map((text) => ({ ...text, note: phrase("version.replaced-by-import") })),
      // An older name is no news, and the file still has it.
      ...theirs.texts.flatMap((text) =>
        text.field ? [] : { ...text, note: phrase("version.from-import") },
      ),
    ],
    // With `missing`, a copy is replaced only by a fuller reading of itself.
    copies:
      policy === "newer" ? mine.copies.map((copy) => ({ ...copy, id: newId(copy.createdAt) })) : [],
  };
}

/** A copy that differs only in the rights that it lost on the way must not take them from the stored one. */
function isLater(table: TableName, incoming: AnyRecord, stored: AnyRecord): boolean {
  if (incoming.updatedAt <= stored.updatedAt) return false;
  const bare = withoutRights({ table, record: stored } as Entry, "backup");
  return !bare.ok || !sameValue({ ...bare.value.record, updatedAt: incoming.updatedAt }, incoming);
}
