import { newChat } from "../../src/domain/tables/chat";
import { newMessage } from "../../src/domain/tables/message";

/** A chat's records, with messages that alternate between user and assistant. */
export function chatRecords(texts, fields = {}) {
  const chat = newChat({ title: texts[0], ...fields });
  const messages = [];
  for (const [index, text] of texts.entries()) {
    const role = index % 2 === 0 ? "user" : "assistant";
    const parts = typeof text === "string" ? [{ type: "text", text }] : text;
    const createdAt = chat.createdAt - texts.length + index;
    messages.push(newMessage(chat.id, messages.at(-1), { role, parts, createdAt }));
  }
  return { chats: [{ ...chat, leafId: messages.at(-1).id }], messages };
}

/** Writes `{ table: records }` straight into the app's database. Navigate afterwards to see them. */
export async function seed(page, ...batches) {
  if (!page.url().startsWith("http")) await page.goto("/new");
  await page.getByRole("main").waitFor();
  await page.evaluate(async (json) => {
    const opening = indexedDB.open("whittle");
    const db = await new Promise((resolve) => (opening.onsuccess = () => resolve(opening.result)));
    const transaction = db.transaction(db.objectStoreNames, "readwrite");
    for (const tables of JSON.parse(json))
      for (const [table, records] of Object.entries(tables))
        for (const record of records) transaction.objectStore(table).put(record);
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    db.close();
  }, JSON.stringify(batches));
}
