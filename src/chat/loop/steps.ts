import {
  type Chat,
  type Failure,
  HELD,
  isUnfinished,
  LIMITS,
  type Message,
  modelCallsOf,
  phrase,
  stopCalls,
} from "../../domain";
import { messageOf } from "../../lib";
import type { Patch } from "../../store";
import { runCall } from "../calls/run-call";
import { isInterjected, replyUnderWay } from "../commands/append";
import { callKey } from "./activity";
import { runAppReply } from "./app-replies";
import type { Dependencies } from "./dependencies";
import { runModelRound } from "./model-round";
import { nextRound } from "./round-parts";
import { passSeam } from "./seams";

/** Work that can start now. Two steps with one key never run together. */
export interface Step {
  key: string;
  run(control: AbortController): Promise<void>;
}

/** What an unfinished message needs next, as a function of what is stored. */
export async function stepsFor(deps: Dependencies, chat: Chat, message: Message): Promise<Step[]> {
  const { id } = message;
  if (message.status === "queued") {
    if (message.failure?.kind === HELD.kind) return [];
    // It was tried, since a local model needs no network, and now waits for one.
    if (message.failure?.kind === "offline" && !deps.isOnline()) return [];
    if (await replyUnderWay(deps.store.read, message.parentId)) return [];
    return [{ key: id, run: (control) => write(deps, chat, message, control) }];
  }
  // A call that code made is run by that code's call.
  const open = modelCallsOf(message.parts).filter(
    ({ state }) => state === "pending" || state === "running",
  );
  // One that awaits approval holds up none, as the user may take them in any order.
  const started = open.filter(({ approved }) => approved);
  const turn =
    started.find(({ inOrder, state }) => inOrder && state === "running") ??
    started.find(({ inOrder }) => inOrder);
  if (open.length > 0)
    return started
      .filter((call) => call.state === "pending" && (!call.inOrder || call === turn))
      .map(({ callId }) => ({
        key: callKey(id, callId),
        run: async ({ signal }) =>
          void (await runCall({ deps, chat, messageId: id, signal }, callId)),
      }));

  const ending =
    endingAfterCalls(message) ??
    ((await isInterjected(deps.store.read, message)) ? { status: "done" } : undefined);
  const run: Step["run"] = ending
    ? async () => void (await changeUnfinished(deps, id, ending))
    : (control) => write(deps, chat, message, control);
  return [{ key: id, run }];
}

/** How a message whose calls have all ended stops here, or undefined if the model is asked again. */
function endingAfterCalls({ role, parts }: Message): Patch<Message> | undefined {
  const rounds = nextRound(parts);
  const latest = modelCallsOf(parts).filter(({ round = 0 }) => round === rounds - 1);
  const allKeptBack =
    latest.some((call) => call.withheld) &&
    latest.every((call) => call.withheld || call.state === "skipped");
  if (role !== "assistant" || allKeptBack) return { status: "done" };
  if (rounds % LIMITS.toolRoundsPerTurn === 0) return { status: "done", finish: "round_limit" };
  return undefined;
}

async function changeUnfinished(
  { store }: Dependencies,
  id: string,
  patch: Patch<Message>,
): Promise<Message | undefined> {
  return store.write(async (tx) => {
    const current = await tx.get("messages", id);
    if (!current || !isUnfinished(current) || current.deviceId !== store.deviceId) return undefined;
    // The prompt is shown as queued for as long as its answer is.
    const prompt = await tx.get("messages", current.parentId ?? "");
    const unsent = patch.status === "queued" && current.parts.length === 0;
    if (prompt?.role === "user" && (prompt.status === "queued" || unsent))
      await tx.update("messages", prompt.id, { status: unsent ? "queued" : "done" });
    return tx.update("messages", id, patch);
  });
}

async function write(
  deps: Dependencies,
  chat: Chat,
  queued: Message,
  control: AbortController,
): Promise<void> {
  const start = { status: "streaming", failure: undefined, finish: undefined } as const;
  const message = await changeUnfinished(deps, queued.id, start);
  if (!message) return;
  if (message.role === "app") return runAppReply(deps, message, control);

  await runModelRound(deps, chat, message, control);
  const after = await deps.store.read.get("messages", message.id);
  if (after?.status === "queued") await changeUnfinished(deps, after.id, { status: "queued" });
  if (after?.status !== "done") return;
  const { parts, hooked } = await passSeam(deps, "afterAnswer", {
    chat,
    answer: after,
    parts: after.parts,
  });
  if (parts === after.parts && !hooked) return;
  // The user may have deleted or continued it meanwhile.
  await deps.store.write((tx) =>
    tx.update("messages", after.id, ({ updatedAt }) =>
      updatedAt === after.updatedAt ? { parts, hooked: hooked ?? after.hooked } : {},
    ),
  );
}

/** Ends a message whose step threw, keeping what was on screen. */
export async function failMessage(
  deps: Dependencies,
  id: string,
  error: unknown,
  lost: AbortSignal,
): Promise<void> {
  const { store, activity } = deps;
  const parts =
    activity.get().get(id)?.parts.get() ?? (await store.read.get("messages", id))?.parts;
  const failure: Failure = {
    kind: "other",
    message: phrase("turn.unfinished"),
    detail: messageOf(error),
  };
  if (!lost.aborted)
    await changeUnfinished(deps, id, { status: "failed", failure, parts: stopCalls(parts ?? []) });
  activity.set(new Map([...activity.get()].filter(([key]) => key !== id)));
}
