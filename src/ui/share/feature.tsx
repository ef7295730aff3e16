import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

const ShareScreen = lazy(async () => (await import("./share-screen")).ShareScreen);
const GistChatScreen = lazy(async () => (await import("./gist-chat-screen")).GistChatScreen);

export const shareFeature = {
  screens: {
    share: () => <ShareScreen />,
    gistChat: ({ user = "", id = "" }) => <GistChatScreen user={user} id={id} />,
  },
  menus: () => import("./menus"),
} satisfies Feature;
