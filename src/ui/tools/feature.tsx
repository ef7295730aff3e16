import { Wrench } from "lucide-react";
import { IS_SAFE_MODE } from "../../chat";
import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

const ToolListScreen = lazy(async () => (await import("./tool-list-screen")).ToolListScreen);
const ToolScreen = lazy(async () => (await import("./tool-screen")).ToolScreen);
const GistToolScreen = lazy(async () => (await import("./gist-tool-screen")).GistToolScreen);

const SafeBanner = lazy(async () => (await import("./extras/safe-banner")).SafeBanner);

export const toolsFeature = {
  screens: {
    tools: () => <ToolListScreen />,
    tool: ({ id = "" }) => <ToolScreen id={id} />,
    gistTool: ({ user = "", id = "" }) => <GistToolScreen user={user} id={id} />,
  },
  sidebar: { links: [{ label: "Tools", icon: Wrench, href: "/f" }] },
  records: { modules: { icon: Wrench } },
  menus: () => import("./menus"),
  Banner: () => IS_SAFE_MODE && <SafeBanner />,
  questions: {
    "hook-failed": lazy(async () => (await import("./extras/hook-question")).HookQuestion),
  },
  resultViews: { module: lazy(async () => (await import("./extras/saved-module")).SavedModule) },
} satisfies Feature;
