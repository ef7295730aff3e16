import type { ToolResult } from "../../domain";
import { newId, ok, type Result } from "../../lib";
import { type Store, takeIn } from "../../store";
import { editDocument, proposeText, writeDocument } from "./chat-documents";
import type { ChatDocument } from "./filing";
import { documentRecords, type NewDocument } from "./records";
import { type DocumentSession, openSession, titleOfText } from "./session";

/** A session that nobody holds waits so long, as its document may only be moving to another screen. */
const LINGER_MS = 1000;

/** The documents that this tab has open. The editor and the model's tools share one session for each. */
export interface Documents {
  readonly store: Store;
  /** Brings the document up beside the chat. */
  show(chatId: string, id: string): void;
  /** Resolves to its id. One that is stored under the given id stays as it is, but leaves the trash. */
  create(fields: Omit<NewDocument, "id" | "createdAt"> & { id?: string }): Promise<Result<string>>;
  /** What a model's two tools do. */
  write(chatId: string, given: Parameters<typeof writeDocument>[2]): Promise<ToolResult>;
  edit(chatId: string, edit: Parameters<typeof editDocument>[2]): Promise<ToolResult>;
  /** Proposes the differences to a whole new text, and shows them beside the chat if there is one. */
  proposeText(
    chatId: string | undefined,
    document: ChatDocument,
    text: string,
  ): Promise<ToolResult>;
  /** Keeps the document's session open until `release` is called. */
  hold(id: string): { session: Promise<DocumentSession>; release: () => void };
  /** Works on the document, and resolves once that is stored. */
  use<T>(id: string, work: (session: DocumentSession) => T | Promise<T>): Promise<T>;
}

export function createDocuments(store: Store, show: Documents["show"]): Documents {
  const held = new Map<string, { session: Promise<DocumentSession>; holders: number }>();

  const hold: Documents["hold"] = (id) => {
    const entry = held.get(id) ?? { session: openSession(store, id), holders: 0 };
    held.set(id, entry);
    entry.holders++;
    const forget = (): boolean => held.get(id) === entry && held.delete(id);
    entry.session.catch(forget);

    async function letGo(): Promise<void> {
      const session = await entry.session;
      if (entry.holders > 0 || store.closedBy.get()) return;
      // What cannot be stored stays in memory, for as long as that takes.
      await session.save().catch(() => undefined);
      if (session.unsaved()) return linger();
      if (entry.holders > 0 || !forget()) return;
      session.close();
      await tidyUp(store, session);
    }
    const linger = (): void =>
      void setTimeout(() => void letGo().catch(() => undefined), LINGER_MS);
    return {
      session: entry.session,
      release() {
        if (--entry.holders === 0) linger();
      },
    };
  };

  const documents: Documents = {
    store,
    show,
    hold,
    write: (...args) => writeDocument(documents, ...args),
    edit: (...args) => editDocument(documents, ...args),
    proposeText: (...args) => proposeText(documents, ...args),
    async create({ id = newId(), ...fields }) {
      const title = fields.title || titleOfText(fields.text, true);
      const records = documentRecords({ ...fields, id, title, createdAt: store.now() });
      if (!records.ok) return records;
      await takeIn(store, records.value, "missing");
      return ok(id);
    },
    async use(id, work) {
      const { session, release } = hold(id);
      try {
        const result = await work(await session);
        await (await session).save();
        return result;
      } finally {
        release();
      }
    },
  };
  return documents;
}

/** A document that was left without a name gets one, and one that was never written in goes. */
async function tidyUp(store: Store, { id, text }: DocumentSession): Promise<void> {
  await store.write(async (tx) => {
    const record = await tx.get("documents", id);
    if (!record || record.title) return;
    const isUnused = record.editedAt === record.createdAt && record.chatIds.length === 0;
    if (isUnused && text.length === 0) await tx.purge("documents", [id]);
    else await tx.update("documents", id, { title: titleOfText(text.toJSON(), true) });
  });
}
