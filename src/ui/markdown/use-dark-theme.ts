import { useSyncExternalStore } from "react";
import { useMedia } from "../kit/use-media";

function watchTheme(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  return () => observer.disconnect();
}

export function useDarkTheme(): boolean {
  const systemIsDark = useMedia("(prefers-color-scheme: dark)");
  const theme = useSyncExternalStore(watchTheme, () => document.documentElement.dataset.theme);
  return theme === "dark" || (theme !== "light" && systemIsDark);
}
