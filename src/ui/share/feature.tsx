import type { Feature } from "../feature/feature";
import { lazy } from "../kit/layout/lazy";

const ShareScreen = lazy(async () => (await import("./share-screen")).ShareScreen);
const GistChatScreen = lazy(async () => (await import("./gist-chat-screen")).GistChatScreen);

const JoinScreen = lazy(async () => (await import("../live/join-screen")).JoinScreen);

export const shareFeature = {
  screens: {
    share: () => <ShareScreen />,
    live: () => <JoinScreen />,
    gistChat: ({ user = "", id = "" }) => <GistChatScreen user={user} id={id} />,
  },
  menus: () => import("./menus"),
} satisfies Feature;

/** Apart from the rest, as its page comes late among the settings, and the menu items early. */
export const sharingSettingsFeature = {
  settings: {
    id: "sharing",
    label: "Sharing",
    group: "Data",
    keywords: "short links, public address, live chat, relay",
    Content: lazy(async () => (await import("./sharing-settings")).SharingSettings),
  },
} satisfies Feature;
