import { type Spending, spendingOf } from "../../domain";
import type { Store } from "../store";

const BATCH_RECORDS = 500;

/** What the answers since that time used. Messages are read in batches, and their text is not kept. */
export async function readSpending({ db }: Store, sinceMs: number): Promise<Spending[]> {
  const ids = await db.messages.where("createdAt").aboveOrEqual(sinceMs).primaryKeys();
  const found: Spending[] = [];
  for (let start = 0; start < ids.length; start += BATCH_RECORDS) {
    const batch = await db.messages.bulkGet(ids.slice(start, start + BATCH_RECORDS));
    found.push(...spendingOf(batch.filter((message) => message !== undefined)));
  }
  return spendingOf(found);
}
