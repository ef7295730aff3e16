import {
  callsOf,
  isReadable,
  type Message,
  modelCallsOf,
  needsApproval,
  oldestFirst,
  stopCalls,
  UNFINISHED_STATUSES,
} from "../../domain";
import { withTabLock } from "../../lib";
import { amongPeers, type Reader } from "../../store";
import { changeCall } from "../calls/call-parts";
import { holdBehind } from "../commands/queue";
import { stop } from "../commands/stop-and-resume";
import type { Dependencies } from "./dependencies";
import { failMessage, stepsFor } from "./steps";

/**
 * Runs whatever the database says is due. Commands only write and then call `wake`, so it makes no
 * difference which tab gave them, or whether the page was reloaded in between.
 */
export interface Scheduler {
  wake(chatId: string): void;
  /** Ends this tab's requests and calls in the chat, without the database. */
  abort(chatId: string): void;
  /** Marks what a closed tab left running as interrupted, and sends what is queued, oldest first. */
  recover(): Promise<void>;
  /** Lines up behind the work that other tabs began before this scheduler could hear of it. */
  watchOtherTabs(): Promise<void>;
  close(): void;
}

/** This tab's work on one chat. */
interface Driver {
  running: Map<string, { messageId: string; control: AbortController }>;
  /** Something changed since the database was last read. */
  again: boolean;
  poke: () => void;
}

interface TabNews {
  chatId: string;
  /** The sender has started work on the chat, as opposed to having changed it. */
  driving?: true;
}

const lockOf = (chatId: string): string => amongPeers(`whittle-chat-${chatId}`);

export function createScheduler(deps: Dependencies, channel: BroadcastChannel): Scheduler {
  const { store, withLock = withTabLock } = deps;
  const drivers = new Map<string, Driver>();
  const watched = new Set<string>();
  const tell = (news: TabNews): void => channel.postMessage(news);

  async function unfinished(read: Reader, chatId?: string): Promise<Message[]> {
    const found = await read.messagesWithStatus(UNFINISHED_STATUSES);
    return found
      .filter((message) => message.deviceId === store.deviceId && message.role !== "user")
      .filter((message) => isReadable(message) && (!chatId || message.chatId === chatId))
      .sort(oldestFirst);
  }

  /** Only the holder of a chat's lock streams or runs calls, so what a new holder finds under way is dead. */
  async function markInterrupted(chatId: string, lost: AbortSignal): Promise<boolean> {
    const isDead = ({ status, parts }: Message): boolean =>
      status === "streaming" || callsOf(parts).some(({ state }) => state === "running");
    if (!(await unfinished(store.read, chatId)).some(isDead)) return false;
    await store.write(async (tx) => {
      for (const message of (await unfinished(tx, chatId)).filter(isDead)) {
        if (lost.aborted) return;
        const { id, status, parts } = message;
        const running = callsOf(parts).filter(({ state }) => state === "running");
        // Calls that only waited, as for a sign-in that left the page, have done nothing yet.
        if (running.length > 0 && running.every(({ idle, callerId }) => idle && !callerId)) {
          const due = { state: "pending", idle: undefined } as const;
          await tx.update("messages", id, {
            status: "waiting",
            parts: running.reduce(
              (all, { callId }) => changeCall(all, callId, "running", due),
              [...parts],
            ),
          });
          continue;
        }
        // A call that code made has died with that code, and nobody awaits its approval any more.
        const askedByCode =
          callsOf(parts).some(needsApproval) && !modelCallsOf(parts).some(needsApproval);
        const stillAsking = status === "waiting" && !askedByCode;
        if (!stillAsking) await holdBehind(tx, message);
        await tx.update("messages", id, {
          status: stillAsking ? status : "interrupted",
          parts: parts.flatMap((part) =>
            stillAsking && part.type === "call" && part.state === "pending" && !part.callerId
              ? part
              : stopCalls([part]),
          ),
        });
      }
    });
    return true;
  }

  /** Holds the chat's lock, and starts steps until none is running and none is due. */
  async function work(chatId: string, driver: Driver, lost: AbortSignal): Promise<void> {
    await markInterrupted(chatId, lost);
    const { running } = driver;
    lost.addEventListener("abort", () => {
      for (const { control } of running.values()) control.abort(lost.reason);
    });
    // Messages whose very failure could not be saved. Trying them again at once would spin.
    const resting = new Set<string>();
    let announced = false;

    do {
      driver.again = false;
      const poked = new Promise<void>((resolve) => (driver.poke = resolve));
      const busy = new Set(running.keys());
      const [chat, messages] = await Promise.all([
        store.read.get("chats", chatId),
        unfinished(store.read, chatId),
      ]);
      for (const { messageId, control } of running.values())
        if (!messages.some(({ id }) => id === messageId)) control.abort();

      for (const message of messages) {
        if (
          !chat ||
          chat.trashedAt !== undefined ||
          busy.has(message.id) ||
          resting.has(message.id)
        )
          continue;
        for (const step of await stepsFor(deps, chat, message)) {
          if (busy.has(step.key) || lost.aborted) continue;
          const control = new AbortController();
          running.set(step.key, { messageId: message.id, control });
          void step
            .run(control)
            .catch((error: unknown) => failMessage(deps, message.id, error, lost))
            .catch(() => resting.add(message.id))
            .then(() => {
              running.delete(step.key);
              driver.again = true;
              driver.poke();
            });
        }
      }
      if (running.size === 0) continue;
      if (!announced) tell({ chatId, driving: true });
      announced = true;
      await poked;
    } while (running.size > 0 || driver.again);
  }

  function poke(chatId: string): boolean {
    const driver = drivers.get(chatId);
    if (!driver) return false;
    driver.again = true;
    driver.poke();
    return true;
  }

  async function drive(chatId: string): Promise<void> {
    if (poke(chatId)) return;
    const driver: Driver = { running: new Map(), again: false, poke: () => undefined };
    drivers.set(chatId, driver);
    await withLock(lockOf(chatId), (lost) =>
      work(chatId, driver, lost).finally(() => drivers.delete(chatId)),
    ).catch(console.error);
  }

  /** Waits in line behind another tab, to take over if that one dies. */
  async function watch(chatId: string): Promise<void> {
    if (watched.has(chatId)) return;
    watched.add(chatId);
    await withLock(lockOf(chatId), async (lost) => {
      watched.delete(chatId);
      if (await markInterrupted(chatId, lost)) void drive(chatId);
    });
  }

  const stopWatchingTrash = store.onChange((changes) => {
    for (const { table, key } of changes) {
      if (table !== "chats" || !drivers.has(key)) continue;
      store.read
        .get("chats", key)
        .then(async (chat) => {
          if (chat && chat.trashedAt === undefined) return;
          await stop(store, key);
          poke(key);
        })
        .catch(console.error);
    }
  });

  const abort = (chatId: string): void => {
    for (const { control } of drivers.get(chatId)?.running.values() ?? []) control.abort();
  };
  // With the database gone, nothing that is under way could be stored, and each chat's lock must go.
  const stopWatchingStore = store.closedBy.subscribe(() => [...drivers.keys()].forEach(abort));

  channel.onmessage = ({ data }: MessageEvent<TabNews>) => {
    if (data.driving) watch(data.chatId).catch(console.error);
    else poke(data.chatId);
  };

  return {
    wake(chatId) {
      tell({ chatId });
      void drive(chatId);
    },
    abort,
    async recover() {
      const messages = await unfinished(store.read);
      for (const { status, chatId } of messages) if (status !== "queued") void drive(chatId);
      const queued = messages.filter(({ status }) => status === "queued");
      for (const chatId of new Set(queued.map((message) => message.chatId))) await drive(chatId);
    },
    async watchOtherTabs() {
      await Promise.all((await unfinished(store.read)).map(({ chatId }) => watch(chatId)));
    },
    close() {
      stopWatchingTrash();
      stopWatchingStore();
      channel.close();
    },
  };
}
