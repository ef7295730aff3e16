import type { Message } from "../../domain";
import type { Store } from "../store";

const LATEST_MESSAGES = 500;
const BATCH_MESSAGES = 2000;

/**
 * Every message, in batches: those with the latest ids, then the rest by rising id, the one order
 * that every browser can read in bulk. The next batch is read while the caller works on the last.
 */
export async function* scanMessages({ db }: Store): AsyncGenerator<Message[]> {
  const latest = await db.messages.reverse().limit(LATEST_MESSAGES).primaryKeys();
  const before = latest.at(-1) ?? "";
  let batch = (await db.messages.where("id").aboveOrEqual(before).toArray()).reverse();
  for (let after = ""; batch.length > 0; after = batch.at(-1)?.id ?? before) {
    const rest = db.messages.where("id").between(after, before, false, false);
    const reading = rest.limit(BATCH_MESSAGES).toArray();
    yield batch;
    batch = await reading;
  }
}
