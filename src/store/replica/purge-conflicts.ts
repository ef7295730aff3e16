import {
  type AnyRecord,
  type Chat,
  descriptorOf,
  type Entry,
  phrase,
  salvage,
  type TableName,
  TABLES,
  withoutRights,
} from "../../domain";
import type { Store } from "../store";
import { keepVersion } from "../writing/versions";
import { ownedIds, releaseOwned, type Writer } from "../writing/writer";
import { rescueChat } from "./chat-rescue";

// What happens when another device's purge arrives, and did not know of all that is here.

/**
 * Saves what this device wrote in a record that was purged meanwhile. The record returns, or, if
 * another device has brought it back already, that one gains the texts and files. Only the writer
 * does this, so a device that reads the whole history later does not do it again.
 */
export async function rescueWork(
  store: Store,
  tx: Writer,
  table: TableName,
  own: AnyRecord,
  current: AnyRecord | undefined,
): Promise<void> {
  if (current) {
    const { record, texts } = salvage(table, current, own);
    for (const text of texts) await keepVersion(tx, { ...text, note: phrase("version.conflict") });
    await tx.update(table, own.id, record);
  } else await bringBack(store, tx, table, own);
  const entry = await store.db.log.get([table, own.id]);
  if (entry) await store.db.log.put({ ...entry, worked: entry.stamp });
}

/** The user did delete it, so it returns to the trash or, where there is none, without its rights. */
async function bringBack(
  store: Store,
  tx: Writer,
  table: TableName,
  record: AnyRecord,
): Promise<void> {
  const { trash } = descriptorOf(table);
  const bare = withoutRights({ table, record } as Entry, "backup");
  const returning = trash
    ? { ...record, trashedAt: store.now() }
    : bare.ok
      ? bare.value.record
      : record;
  await tx.putMany(table, [returning as Entry["record"]]);
}

/** Deals with what belongs to a purged record here, and was unknown to the device that purged it. */
export async function finishPurge(
  store: Store,
  tx: Writer,
  table: TableName,
  last: AnyRecord,
): Promise<void> {
  if (table === "chats" && (await rescueChat(store, tx, last.id, last as Chat))) return;
  const owned = TABLES[table].owns;
  // What never leaves this device, such as a draft, is work that the purge cannot have known of.
  for (const relation of owned.filter(
    (each) => each.revives || !TABLES[each.table].goes.includes("sync"),
  ))
    if ((await ownedIds(store.db, relation, last.id)).length > 0)
      return bringBack(store, tx, table, last);
  // Its versions stay for the sweep: one of them may hold the text of a device that has yet to hear.
  for (const relation of owned) await releaseOwned(store.db, tx, relation, [last.id]);
}
