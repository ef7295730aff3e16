import { Archive, Trash2 } from "lucide-react";
import type { Menus } from "../feature/feature";

export const menus: Menus = {
  commands: ({ navigate }) => [
    { group: "Go to", label: "Archived chats", icon: Archive, run: () => navigate("/archive") },
    {
      group: "Go to",
      label: "Trash",
      icon: Trash2,
      keywords: "deleted restore",
      run: () => navigate("/trash"),
    },
  ],
};
