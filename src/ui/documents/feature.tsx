import { FileText } from "lucide-react";
import type { ReactNode } from "react";
import { documentPath } from "../../domain";
import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { useSignal } from "../kit/use-signal";
import { openChat } from "../open-chat/open-chat";

const DocumentsScreen = lazy(async () => (await import("./document-list")).DocumentsScreen);
const DocumentScreen = lazy(async () => (await import("./document-screen")).DocumentScreen);
const ChatPane = lazy(async () => (await import("./pane/chat-pane")).ChatPane);

function Pane(): ReactNode {
  const chatId = useSignal(openChat)?.id;
  return chatId && <ChatPane key={chatId} chatId={chatId} />;
}

export const documentsFeature = {
  screens: {
    documents: () => <DocumentsScreen />,
    document: ({ id = "" }) => <DocumentScreen id={id} />,
  },
  sidebar: { links: [{ label: "Documents", icon: FileText, href: "/d" }] },
  Pane,
  ProjectSection: lazy(async () => (await import("./document-list")).ProjectDocuments),
  resultViews: { document: lazy(async () => (await import("./pane/chat-pane")).DocumentCard) },
  records: { documents: { icon: FileText, path: documentPath, foundAs: "Document" } },
  menus: () => import("./menus"),
} satisfies Feature;
