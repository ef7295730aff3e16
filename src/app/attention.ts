import * as z from "zod/mini";
import {
  callsOf,
  chatPath,
  defineSetting,
  displayTitle,
  isUnfinished,
  type Message,
  needsApproval,
} from "../domain";
import type { Opening } from "./offline/protocol";
import type { Services } from "./services";

export const notifyWhenHidden = defineSetting("local", "notifyWhenHidden", z.boolean(), false);

type Watched = Pick<Services, "store" | "activity" | "baseUrl">;

const NEEDS_YOU = "A tool is waiting for you.";

/** Keeps the screen on while this tab writes an answer or runs a call. */
export function stayAwakeWhileWorking({ activity }: Watched): void {
  if (!("wakeLock" in navigator)) return;
  let held: Promise<WakeLockSentinel | undefined> | undefined;
  function follow(): void {
    const running = [...activity.calls.get().values()].some(({ asking }) => !asking);
    // The browser ends the lock of a hidden page, so a page that comes back asks again.
    const wanted = !document.hidden && (activity.get().size > 0 || running);
    if (wanted) held ??= navigator.wakeLock.request("screen").catch(() => undefined);
    else {
      void held?.then((lock) => lock?.release());
      held = undefined;
    }
  }
  activity.subscribe(follow);
  activity.calls.subscribe(follow);
  document.addEventListener("visibilitychange", follow);
}

/**
 * Says, by a notification and the app's badge, that a chat which this hidden tab worked on has
 * ended or needs the user. No word of the chat but its title is shown, as a locked screen shows it.
 */
export function callBackWhenHidden({ store, activity, baseUrl }: Watched): void {
  const underWay = new Set<string>();
  const asked = new WeakSet<object>();
  const unseen = new Set<string>();
  const registration = (): Promise<ServiceWorkerRegistration | undefined> =>
    "serviceWorker" in navigator
      ? navigator.serviceWorker.getRegistration(baseUrl)
      : Promise.resolve(undefined);

  async function check(id: string, known?: string): Promise<void> {
    if (!document.hidden || !(await store.read.setting(notifyWhenHidden))) return;
    const message = await store.read.get("messages", id);
    const body = known ?? (message && newsOf(message));
    if (!message || !body || !(known ?? underWay.delete(id))) return;
    const chat = await store.read.get("chats", message.chatId);
    if (!chat) return;
    unseen.add(chat.id);
    if ("setAppBadge" in navigator) void navigator.setAppBadge(unseen.size).catch(() => undefined);
    if (!("Notification" in window) || Notification.permission !== "granted") return;
    const url = baseUrl.href + chatPath(chat.id).slice(1);
    const options = { body, tag: chat.id, icon: `${baseUrl.href}icons/192.png`, data: url };
    // Phones show only a service worker's notifications.
    const worker = await registration();
    if (worker?.active) await worker.showNotification(displayTitle(chat), options);
    else new Notification(displayTitle(chat), options).onclick = () => focus();
  }
  const look = (id: string, known?: string): void => void check(id, known).catch(console.error);

  if ("serviceWorker" in navigator)
    navigator.serviceWorker.addEventListener("message", ({ data }: MessageEvent<Opening>) => {
      // The router follows the history.
      if (data.open !== location.href) history.pushState(null, "", data.open);
    });

  let live = activity.get();
  activity.subscribe(() => {
    for (const id of live.keys()) if (!activity.get().has(id)) look(id);
    live = activity.get();
    for (const id of live.keys()) underWay.add(id);
  });
  activity.calls.subscribe(() => {
    for (const [key, { asking }] of activity.calls.get()) {
      const [id = ""] = key.split("/");
      underWay.add(id);
      if (!asking || asked.has(asking)) continue;
      asked.add(asking);
      look(id, NEEDS_YOU);
    }
  });
  store.onChange((changes) => {
    for (const { table, key } of changes)
      if (table === "messages" && underWay.has(key) && !live.has(key)) look(key);
  });

  document.addEventListener("visibilitychange", () => {
    if (document.hidden) {
      // What ended in view is no news, even if it is changed later.
      for (const id of underWay)
        if (!live.has(id))
          void store.read.get("messages", id).then((message) => {
            if (!message || newsOf(message)) underWay.delete(id);
          }, console.error);
      return;
    }
    if (unseen.size === 0) return;
    unseen.clear();
    if ("clearAppBadge" in navigator) void navigator.clearAppBadge().catch(() => undefined);
    registration()
      .then(async (worker) => (await worker?.getNotifications())?.forEach((note) => note.close()))
      .catch(console.error);
  });
}

function newsOf(message: Message): string | undefined {
  if (callsOf(message.parts).some(needsApproval) && isUnfinished(message)) return NEEDS_YOU;
  if (message.status === "failed") return "The answer failed.";
  return message.status === "done" ? "The answer is ready." : undefined;
}
