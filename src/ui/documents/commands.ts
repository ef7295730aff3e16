import { discussDocument } from "../../chat/documents";
import { chatPath, documentPath, type DocumentRecord, phrase } from "../../domain";
import type { FeatureContext } from "../feature/feature";
import { showToast } from "../kit/layout/toast";
import { openChat } from "../open-chat/open-chat";

/** Opens the document beside a chat whose model can read it, with the passage quoted in the composer. */
export async function discuss(
  { services, navigate }: FeatureContext,
  record: DocumentRecord,
  besideChatId?: string,
  passage?: string,
): Promise<void> {
  const chatId = await discussDocument(services, record, { chatId: besideChatId, passage });
  services.shownDocument.set({ chatId, id: record.id });
  if (openChat.get()?.id !== chatId) navigate(chatPath(chatId));
}

export async function saveVersion({ services }: FeatureContext, id: string): Promise<void> {
  await (
    await services.documents()
  ).use(id, ({ history }) => history.keep(phrase("version.saved")));
  showToast({ text: "This version is kept" });
}

export async function startDocument(
  { services }: FeatureContext,
  projectId?: string,
): Promise<string> {
  const made = await (await services.documents()).create({ title: "", text: "", projectId });
  if (!made.ok) throw new Error(made.error);
  return documentPath(made.value);
}
