import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";
import { AppStatus } from "./app-status";

export const appFeature = {
  settings: {
    id: "app",
    label: "App",
    group: "General",
    keywords: "Install, update, offline, notifications, Python packages, diagnostics, licences",
    Content: lazy(async () => (await import("./app-settings")).AppSettings),
  },
  sidebar: { Status: AppStatus },
  Banner: lazy(async () => (await import("./banners")).Banners),
  start() {
    const ended = new AbortController();
    import("./phone").then(({ followPhone }) => followPhone(ended.signal), console.error);
    return () => ended.abort();
  },
} satisfies Feature;
