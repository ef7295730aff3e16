import { PaletteIcon } from "lucide-react";
import type { Menus } from "../feature/feature";
import { attempt } from "../kit/layout/toast";
import { APPEARANCES, changeAppearance } from "./appearance";

const LOOKS = { theme: "Theme", size: "Text size", accent: "Accent" } as const;

export const menus: Menus = {
  commands: () =>
    (["theme", "size", "accent"] as const).flatMap((part) =>
      APPEARANCES[part].map((value) => ({
        group: "Appearance" as const,
        label: `${LOOKS[part]}: ${value}`,
        icon: PaletteIcon,
        keywords: part === "theme" ? "mode" : undefined,
        run: () => attempt(changeAppearance({ [part]: value })),
      })),
    ),
};
