import { Search } from "lucide-react";
import type { Menus } from "../feature/feature";
import { searchPath } from "./search-address";

export const menus: Menus = {
  forQuery: (query, { navigate }) => ({
    id: "search",
    group: "Search",
    label: `Search all chats for “${query}”`,
    icon: Search,
    run: () => navigate(searchPath({ q: query })),
  }),
};
