import {
  Code,
  Download,
  FileMinus,
  FilePlus,
  FileText,
  FolderInput,
  HistoryIcon,
  Maximize2,
  Pencil,
  Printer,
  Save,
  Share2,
  Trash2,
} from "lucide-react";
import { documentPath, type DocumentRecord, documentTitle, textOf } from "../../domain";
import { changeDocument, listedDocuments, setInChat } from "../../library";
import type { FeatureContext, Menus, SubjectAction } from "../feature/feature";
import { showDialog } from "../kit/keyboard/overlay";
import { lazy } from "../kit/layout/lazy";
import { attempt, showUndo } from "../kit/layout/toast";
import { trashWithUndo } from "../kit/trash-with-undo";
import { openAsDocument } from "../open-chat/open-as-document";
import { saveVersion } from "./commands";
import type { ExportFormat } from "./export/export-document";

const NameDialog = lazy(async () => (await import("../kit/dialogs/name-dialog")).NameDialog);
const MoveDialog = lazy(async () => (await import("../chat-list/move-dialog")).MoveDialog);
const ShareDialog = lazy(async () => (await import("../share/share-dialog")).ShareDialog);
const DocumentPicker = lazy(async () => (await import("./dialogs/pickers")).DocumentPicker);
const LanguagePicker = lazy(async () => (await import("./dialogs/pickers")).LanguagePicker);
const DocumentVersions = lazy(
  async () => (await import("./dialogs/document-versions")).DocumentVersions,
);

async function exportAs(
  { services }: FeatureContext,
  record: DocumentRecord,
  format: ExportFormat,
): Promise<void> {
  const { exportDocument } = await import("./export/export-document");
  const text = await (
    await services.documents()
  ).use(record.id, (session) => session.text.toJSON());
  await exportDocument(record, text, format);
}

/** A label for Markdown, and one for code if it is offered for that too. */
const exporting =
  (format: ExportFormat, label: string, forCode?: string): SubjectAction<"document"> =>
  ({ document }, context) => {
    const shown = document.language === undefined ? label : forCode;
    const icon = format === "print" ? Printer : Download;
    return (
      !!shown && {
        label: shown,
        icon,
        keywords: "export download",
        run: () => attempt(exportAs(context, document, format)),
      }
    );
  };

export const menus: Menus = {
  actions: {
    document: [
      ({ document, chatId }, { navigate, services }) =>
        !!chatId &&
        !services.store.isTemporary && {
          label: "Open on its own",
          icon: Maximize2,
          run: () => navigate(documentPath(document.id)),
        },
      ({ document: { id, title } }, { services }) => ({
        label: "Rename",
        icon: Pencil,
        run: () =>
          showDialog((close) => (
            <NameDialog
              title="Rename document"
              action="Rename"
              name={title}
              earlier={{ ownerId: id, field: "title" }}
              onSubmit={(next) => changeDocument(services.store, id, { title: next })}
              onClose={close}
            />
          )),
      }),
      ({ document }) => ({
        label: "Earlier versions",
        icon: HistoryIcon,
        run: () => showDialog((close) => <DocumentVersions id={document.id} onClose={close} />),
      }),
      ({ document }, context) => ({
        label: "Save a version",
        icon: Save,
        run: () => attempt(saveVersion(context, document.id)),
      }),
      ({ document: { id, projectId } }, { services }) => ({
        label: "Move to project",
        icon: FolderInput,
        run: () =>
          showDialog((close) => (
            <MoveDialog
              canLeave={projectId !== undefined}
              onPick={(project) =>
                attempt(changeDocument(services.store, id, { projectId: project?.id }))
              }
              onClose={close}
            />
          )),
      }),
      ({ document }) => ({
        label: "Change the language",
        icon: Code,
        hint: document.language ?? "markdown",
        run: () => showDialog((close) => <LanguagePicker record={document} onClose={close} />),
      }),
      ({ document: { id } }) => ({
        label: "Share",
        icon: Share2,
        run: () =>
          showDialog((close) => (
            <ShareDialog subject={{ table: "documents", id }} onClose={close} />
          )),
      }),
      exporting("source", "Export as Markdown", "Download"),
      exporting("html", "Export as HTML"),
      exporting("docx", "Export as Word (DOCX)"),
      exporting("print", "Print", "Print"),
      ({ document: { id, chatIds }, chatId }, { services: { store, shownDocument } }) =>
        !!chatId &&
        chatIds.includes(chatId) && {
          label: "Take out of this chat",
          icon: FileMinus,
          run() {
            shownDocument.set({ chatId });
            const undo = (): Promise<void> => setInChat(store, id, chatId, true);
            attempt(
              setInChat(store, id, chatId, false).then(() =>
                showUndo("Taken out of this chat. It is still in Documents.", undo),
              ),
            );
          },
        },
      ({ document }, { services }) => ({
        label: "Delete",
        icon: Trash2,
        danger: true,
        run: () => attempt(trashWithUndo(services.store, "documents", document.id, "Document")),
      }),
    ],
    message: [
      ({ message }, { services }) =>
        message.role !== "user" &&
        !!textOf(message.parts) && {
          label: "Open as a document",
          icon: FileText,
          run: () => attempt(openAsDocument(services, message)),
        },
    ],
    chat: [
      ({ chat }) => ({
        label: "Documents in this chat",
        icon: FileText,
        run: () => showDialog((close) => <DocumentPicker chatId={chat.id} onClose={close} />),
      }),
    ],
  },
  commands: ({ navigate }) => [
    { group: "Actions", label: "New document", icon: FilePlus, run: () => navigate("/d/new") },
    { group: "Go to", label: "Documents", icon: FileText, run: () => navigate("/d") },
  ],
  items: async ({ services, navigate }) =>
    listedDocuments(await services.store.read.all("documents")).map((record) => ({
      id: `document/${record.id}`,
      group: "Documents",
      label: documentTitle(record),
      icon: FileText,
      run: () => navigate(documentPath(record.id)),
    })),
};
