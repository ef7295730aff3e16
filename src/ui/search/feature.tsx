import { Search } from "lucide-react";
import type { Feature } from "../feature/feature";
import { SHORTCUTS } from "../kit/keyboard/shortcut-keys";
import { lazy } from "../kit/layout/lazy";
const SearchScreen = lazy(async () => (await import("./search-screen")).SearchScreen);

const SEARCH = { label: "Search", icon: Search, shortcut: SHORTCUTS.search };

export const searchFeature = {
  screens: { search: () => <SearchScreen /> },
  shortcuts: ({ navigate }) => [
    {
      ...SEARCH,
      common: true,
      run() {
        const field = document.getElementById("search-field");
        if (field) field.focus();
        else navigate("/s");
      },
    },
  ],
  settings: {
    id: "search",
    label: "Search",
    group: "Knowledge",
    keywords: "past chats, private, embedding model, index",
    Content: lazy(async () => (await import("./search-settings")).SearchSettings),
  },
  sidebar: { links: [{ ...SEARCH, href: "/s" }] },
  menus: () => import("./menus"),
} satisfies Feature;
