import { BookText } from "lucide-react";
import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

const PromptsScreen = lazy(async () => (await import("./prompts-screen")).PromptsScreen);

export const promptsFeature = {
  screens: { prompts: () => <PromptsScreen /> },
  sidebar: { links: [{ label: "Prompts", icon: BookText, href: "/prompts" }] },
  records: { prompts: { icon: BookText } },
  menus: () => import("./menus"),
} satisfies Feature;
