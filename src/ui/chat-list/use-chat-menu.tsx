import { Archive, ArchiveRestore, FolderInput, Pencil, Pin, PinOff, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { changeChat, type Filing } from "../../chat";
import { type Chat, chatPath } from "../../domain";
import type { MenuItem, MenuItems } from "../kit/controls/menu";
import { lazy } from "../kit/layout/lazy";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { fileWithUndo } from "./file-with-undo";

export const NameDialog = lazy(async () => (await import("../kit/dialogs/name-dialog")).NameDialog);
const MoveDialog = lazy(async () => (await import("./move-dialog")).MoveDialog);

type Command = "rename" | "pin" | "move" | "archive" | "remove";

interface ChatCommands {
  /** What can be done to these chats. `rename` takes the first. */
  commandsFor: (chats: readonly Chat[]) => Record<Command, MenuItem>;
  dialogs: ReactNode;
}

/** `onFiled` hears of each command that went through, other than a rename. */
export function useChatCommands(onFiled?: () => void): ChatCommands {
  const { store } = useServices();
  const [path, navigate] = useLocation();
  const [renaming, setRenaming] = useState<Chat>();
  const [moving, setMoving] = useState<readonly Chat[]>();

  function file(chats: readonly Chat[], filing: Filing, done?: string, undone?: () => void): void {
    attempt(fileWithUndo(store, chats, filing, done, undone).then(onFiled));
  }

  function remove(chats: readonly Chat[]): void {
    const open = chats.some(({ id }) => path === chatPath(id));
    if (open) navigate("/new");
    file(chats, ["trashedAt", Date.now()], "moved to the trash", () => open && navigate(path));
  }

  const commandsFor: ChatCommands["commandsFor"] = (chats) => ({
    rename: { label: "Rename", icon: Pencil, run: () => setRenaming(chats[0]) },
    pin: chats.every((chat) => chat.pinnedAt !== undefined)
      ? { label: "Unpin", icon: PinOff, run: () => file(chats, ["pinnedAt", undefined]) }
      : { label: "Pin", icon: Pin, run: () => file(chats, ["pinnedAt", Date.now()]) },
    move: { label: "Move to project", icon: FolderInput, run: () => setMoving(chats) },
    archive: chats.every((chat) => chat.archivedAt !== undefined)
      ? {
          label: "Unarchive",
          icon: ArchiveRestore,
          run: () => file(chats, ["archivedAt", undefined], "taken out of the archive"),
        }
      : {
          label: "Archive",
          icon: Archive,
          run: () => file(chats, ["archivedAt", Date.now()], "archived"),
        },
    remove: { label: "Delete", icon: Trash2, danger: true, run: () => remove(chats) },
  });

  const dialogs = (
    <>
      {renaming && (
        <NameDialog
          title="Rename chat"
          action="Rename"
          name={renaming.title}
          earlier={{ ownerId: renaming.id, field: "title" }}
          onSubmit={(title) => changeChat(store, renaming.id, { title })}
          onClose={() => setRenaming(undefined)}
        />
      )}
      {moving && (
        <MoveDialog
          canLeave={moving.some((chat) => chat.projectId !== undefined)}
          onPick={(project) =>
            file(
              moving,
              ["projectId", project?.id],
              project ? `moved to ${project.name}` : "taken out of the project",
            )
          }
          onClose={() => setMoving(undefined)}
        />
      )}
    </>
  );
  return { commandsFor, dialogs };
}

/** Rename, pin, move, archive and delete, with the dialogs that they open. */
export function useChatMenu(chat: Chat): { items: MenuItems; dialogs: ReactNode } {
  const { commandsFor, dialogs } = useChatCommands();
  const { rename, pin, move, archive, remove } = commandsFor([chat]);
  return { items: [rename, pin, move, archive, "separator", remove], dialogs };
}
