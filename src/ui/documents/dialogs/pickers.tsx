import { FileCode, FilePlus, FileText } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type DocumentRecord, documentTitle } from "../../../domain";
import { changeDocument, documentsOfChat, listedDocuments } from "../../../library";
import { fold, rank } from "../../../search";
import { useFeatureContext } from "../../feature/feature";
import { PickDialog, type PickItem } from "../../kit/dialogs/pick-dialog";
import { attempt } from "../../kit/layout/toast";
import { useLoaded, useServices } from "../../kit/services";
import { LANGUAGES } from "../../markdown/highlight/languages";
import { discuss } from "../commands";

/** Opens a document beside the chat. One that is not the chat's yet joins it. */
export function DocumentPicker({
  chatId,
  onClose,
}: {
  chatId: string;
  onClose: () => void;
}): ReactNode {
  const context = useFeatureContext();
  const { store, documents, shownDocument } = context.services;
  const [query, setQuery] = useState("");
  const items = useLoaded(async () => {
    const own = new Set((await documentsOfChat(store.read, chatId)).map(({ record }) => record.id));
    return listedDocuments(await store.read.all("documents")).map(
      (record): PickItem & { isOwn: boolean } => ({
        id: record.id,
        label: documentTitle(record),
        icon: FileText,
        isOwn: own.has(record.id),
        group: own.has(record.id) ? "In this chat" : "Add to this chat",
        run: () =>
          own.has(record.id)
            ? shownDocument.set({ chatId, id: record.id })
            : attempt(discuss(context, record, chatId)),
      }),
    );
  }, [context, store, shownDocument, chatId]);

  async function start(): Promise<void> {
    const made = await (await documents()).create({ title: query.trim(), text: "" });
    const record = made.ok && (await store.read.get("documents", made.value));
    if (record) await discuss(context, record, chatId);
  }
  const found =
    items &&
    rank(items, query, ({ label }) => fold(label)).sort(
      (a, b) => Number(b.isOwn) - Number(a.isOwn),
    );
  const label = query.trim() ? `New document “${query.trim()}”` : "New document";
  const blank = {
    id: "new",
    label,
    icon: FilePlus,
    group: "Add to this chat",
    run: () => attempt(start()),
  };
  return (
    <PickDialog
      title="Documents"
      placeholder="Find or create a document"
      {...{ query, onClose }}
      onQuery={setQuery}
      picks={found && [...found, blank]}
    />
  );
}

/** One name for each kind of file, which is the first that the language goes by. */
const KINDS = [...LANGUAGES]
  .filter(
    ([, { extension }], index, all) =>
      extension !== "md" && all.findIndex(([, other]) => other.extension === extension) === index,
  )
  .map(([name]) => name);

export function LanguagePicker({
  record,
  onClose,
}: {
  record: DocumentRecord;
  onClose: () => void;
}): ReactNode {
  const { store } = useServices();
  const [query, setQuery] = useState("");
  const items = [undefined, ...["mermaid", "text", ...KINDS].sort()].map((language) => ({
    id: language ?? "markdown",
    label: language ?? "markdown",
    icon: language ? FileCode : FileText,
    run: () => attempt(changeDocument(store, record.id, { language })),
  }));
  return (
    <PickDialog
      title="Language"
      placeholder="Find a language"
      {...{ query, onClose }}
      onQuery={setQuery}
      startAt={record.language}
      picks={rank(items, query, ({ label }) => label)}
    />
  );
}
