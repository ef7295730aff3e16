import { Copy, Download, MessageSquarePlus, Share2, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { prepareNewChat } from "../../chat";
import { modulePath, moduleTitle, type ToolModule } from "../../domain";
import { setTrashed } from "../../store";
import { describeFailure } from "../../tools/compiler";
import { saveModule } from "../../tools/modules";
import type { MenuItem } from "../kit/controls/menu";
import { download } from "../kit/download";
import { lazy } from "../kit/layout/lazy";
import { attempt, showToast, showUndo } from "../kit/layout/toast";
import { useServices } from "../kit/services";

const ShareDialog = lazy(async () => (await import("../share/share-dialog")).ShareDialog);

/** What can be done with a stored module, in the list and in the editor. Render `dialog` somewhere. */
export function useModuleMenu(): {
  /** Opens a new chat that has the module's tools, once `ready` resolves to true. */
  chatItem: (id: string, ready?: () => Promise<boolean>) => MenuItem;
  itemsFor: (module: ToolModule) => MenuItem[];
  dialog: ReactNode;
} {
  const services = useServices();
  const { store } = services;
  const [path, navigate] = useLocation();
  const [sharedId, setSharedId] = useState<string>();

  async function startChat(id: string, ready?: () => Promise<boolean>): Promise<void> {
    if (ready && !(await ready())) return;
    await prepareNewChat(store, { setup: { tools: [id] } });
    navigate("/new");
  }

  async function duplicate(module: ToolModule): Promise<void> {
    const { renameTools } = await import("../../tools/compiler/rename-tools");
    const names = (await store.read.all("modules")).flatMap(({ tools }) =>
      tools.map(({ name }) => name),
    );
    const source = renameTools(module.source, new Set(names));
    const saved = await saveModule(store, { source, sandboxes: await services.sandboxes() });
    if (saved.ok) navigate(modulePath(saved.value.id));
    else showToast({ text: `It was not copied. ${describeFailure(saved.error)}`, error: true });
  }

  async function trash({ id, ...module }: ToolModule): Promise<void> {
    await setTrashed(store, "modules", [id], true);
    if (path !== "/f") navigate("/f");
    showUndo(`Deleted ${moduleTitle(module)}`, () => setTrashed(store, "modules", [id], false));
  }

  return {
    chatItem: (id, ready) => ({
      label: "Use in a new chat",
      icon: MessageSquarePlus,
      run: () => attempt(startChat(id, ready)),
    }),
    itemsFor: (module) => [
      { label: "Share", icon: Share2, run: () => setSharedId(module.id) },
      { label: "Duplicate", icon: Copy, run: () => attempt(duplicate(module)) },
      {
        label: "Download",
        icon: Download,
        run: () =>
          download(
            `${module.tools[0]?.name ?? module.about?.title ?? "tool"}.ts`,
            new Blob([module.source], { type: "text/typescript" }),
          ),
      },
      { label: "Delete", icon: Trash2, danger: true, run: () => attempt(trash(module)) },
    ],
    dialog: sharedId !== undefined && (
      <ShareDialog
        subject={{ table: "modules", id: sharedId }}
        onClose={() => setSharedId(undefined)}
      />
    ),
  };
}
