import { type Message, type Part, stopCalls } from "../../domain";
import { createSignal, LOCK_LOST } from "../../lib";
import type { Patch } from "../../store";
import type { LiveAnswer } from "./activity";
import type { Dependencies } from "./dependencies";
import { writePatiently } from "./patient-write";

/** Longer than a frame. Text that moves 25 times a second looks smooth, at under half the cost of 60. */
const PAINT_MS = 40;
const SAVE_MS = 400;

/** Carries a message's growing parts to the screen and to the database, each at its own pace. */
export interface AnswerWriter {
  readonly wait: LiveAnswer["wait"];
  /** Notes that the parts changed. */
  touch(): void;
  /**
   * Stores the outcome. If the user stopped the message meanwhile, only the parts are stored.
   * Until the storage takes it, the text stays on screen.
   */
  finish(outcome: Patch<Message>): Promise<void>;
}

/** `control` is aborted if the message is deleted, stopped or taken over elsewhere. */
export function startWriting(
  { store, activity }: Dependencies,
  message: Message,
  currentParts: () => Part[],
  control: AbortController,
): AnswerWriter {
  const live: LiveAnswer = {
    parts: createSignal<readonly Part[]>(message.parts),
    wait: createSignal<ReturnType<LiveAnswer["wait"]["get"]>>(undefined),
  };
  activity.set(new Map(activity.get()).set(message.id, live));

  async function save(outcome: Patch<Message>): Promise<void> {
    const parts = outcome.parts ?? currentParts();
    const saved = await store.write((tx) =>
      tx.update("messages", message.id, ({ status, deviceId }) => {
        if (deviceId !== store.deviceId || control.signal.reason === LOCK_LOST) return {};
        return status === "streaming" ? { ...outcome, parts } : { parts: stopCalls(parts) };
      }),
    );
    if (saved?.status !== "streaming" || saved.deviceId !== store.deviceId) control.abort();
  }

  const paint = throttle(PAINT_MS, () => live.parts.set(currentParts()));
  // The store reports a failed write to the user, and the next save holds all of this one.
  const autosave = throttle(SAVE_MS, () => void save({}).catch(() => undefined));

  // A step that throws never finishes, and its answer then leaves the activity.
  const withdraw = store.beforeUpgrade(
    async () => activity.get().get(message.id) === live && save({}),
  );

  return {
    wait: live.wait,
    touch() {
      paint.request();
      autosave.request();
    },
    async finish(outcome) {
      paint.cancel();
      autosave.cancel();
      live.parts.set(currentParts());
      await writePatiently(store, () => save(outcome)).finally(withdraw);
      const remaining = new Map(activity.get());
      remaining.delete(message.id);
      activity.set(remaining);
    },
  };
}

/** Runs `work` at once if it is due, since a hidden tab's timers can be a minute late. */
function throttle(intervalMs: number, work: () => void): { request(): void; cancel(): void } {
  let dueAt = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const cancel = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const run = (): void => {
    cancel();
    dueAt = performance.now() + intervalMs;
    work();
  };
  return {
    request() {
      const waitMs = dueAt - performance.now();
      if (waitMs <= 0) run();
      else timer ??= setTimeout(run, waitMs);
    },
    cancel,
  };
}
