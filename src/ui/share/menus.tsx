import { DownloadIcon } from "lucide-react";
import type { Menus } from "../feature/feature";
import { showDialog } from "../kit/keyboard/overlay";
import { lazy } from "../kit/layout/lazy";

const ExportDialog = lazy(async () => (await import("./export-dialog")).ExportDialog);

export const menus: Menus = {
  actions: {
    chat: [
      ({ chat }) => ({
        label: "Export",
        icon: DownloadIcon,
        keywords: "this chat",
        run: () => showDialog((close) => <ExportDialog chatId={chat.id} onClose={close} />),
      }),
    ],
  },
};
