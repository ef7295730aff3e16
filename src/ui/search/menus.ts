import { Lock, LockOpen, Search } from "lucide-react";
import { changeChat } from "../../chat";
import { changeProject } from "../../library";
import type { Menus } from "../feature/feature";
import type { MenuItem } from "../kit/controls/menu";
import { attempt, showUndo } from "../kit/layout/toast";
import { searchPath } from "./search-address";

function privacyItem(
  what: string,
  isPrivate: boolean | undefined,
  set: (isPrivate: true | undefined) => Promise<void>,
): MenuItem {
  const [next, before] = isPrivate ? [undefined, true as const] : [true as const, undefined];
  const done = isPrivate
    ? `${what} is no longer private`
    : `${what} is private: other chats cannot search it`;
  return {
    label: isPrivate ? "Unmark as private" : "Mark as private",
    icon: isPrivate ? LockOpen : Lock,
    run: () => attempt(set(next).then(() => showUndo(done, () => set(before)))),
  };
}

export const menus: Menus = {
  actions: {
    chat: [
      ({ chat }, { services }) =>
        !chat.temporary &&
        privacyItem("This chat", chat.isPrivate, (isPrivate) =>
          changeChat(services.store, chat.id, { isPrivate }),
        ),
    ],
    project: [
      ({ project }, { services }) =>
        privacyItem("This project", project.isPrivate, (isPrivate) =>
          changeProject(services.store, project.id, { isPrivate }),
        ),
    ],
  },
  forQuery: (query, { navigate }) => ({
    id: "search",
    group: "Search",
    label: `Search all chats for “${query}”`,
    icon: Search,
    run: () => navigate(searchPath({ q: query })),
  }),
};
