import { createLanes, createSignal, fail, messageOf, pause, sameValue } from "../lib";
import type { AnswerDraft, LineState, Room, RoomDependencies } from "./contract";
import { createGuest } from "./guest";
import { createHost } from "./host";
import { forgetRoom, openJournal, StaleLogError, type StoredJournal } from "./journal";
import { RoomLog } from "./protocol/log";
import { createSession, type Session } from "./protocol/session";
import { viewOf } from "./view";

const TICK_MS = 1000;
const DRAFT_MS = 100;
/** How long a room that closes waits for its last words to arrive. */
const FAREWELL_MS = 3000;

/** What the host's and the guest's duties work on. */
export interface RoomParts {
  deps: RoomDependencies;
  chatId: string;
  journal: StoredJournal;
  log: RoomLog;
  session: Session;
}

/** Runs the chat's room until `deposed`. Undefined if this device has no seat in one. */
export async function runRoom(
  deps: RoomDependencies,
  chatId: string,
  deposed: AbortSignal,
  restart: () => void,
): Promise<Room | undefined> {
  const opened = await openJournal(deps.store, chatId, deposed);
  if (!opened || deposed.aborted) return undefined;
  const { journal } = opened;
  const { roomId, identity, relay } = journal.seat();
  const hangUp = new AbortController();
  const stop = AbortSignal.any([deposed, hangUp.signal]);
  const lanes = createLanes();
  const inTurn = <T>(work: () => Promise<T>): Promise<T> => lanes("", 1, work);
  const state: { line: LineState; problem: string | undefined } = {
    line: "connecting",
    problem: undefined,
  };
  let isUpdateDue = false;

  const log = new RoomLog(roomId, opened.entries);
  const session = createSession({
    journal,
    log,
    now: deps.now,
    onChange: update,
    onError: report,
    onFrame(from, body, isNews) {
      if (host) inTurn(() => host.hear(from, body, isNews)).catch(report);
      const answer = body.type === "draft" && from.id === roomId && guest?.readDraft(body);
      if (answer) draft.set(answer);
    },
  });
  const parts = { deps, chatId, journal, log, session };
  const host = identity.id === roomId ? createHost(parts) : undefined;
  const guest = host ? undefined : createGuest(parts);
  const view = createSignal(viewOf(parts, state));
  const draft = createSignal<AnswerDraft | undefined>(undefined);

  function show(): void {
    const next = viewOf(parts, state);
    // A problem is shown until the log next grows, which takes a write that worked.
    if (next.entries > view.get().entries) next.problem = state.problem = undefined;
    if (!sameValue(next, view.get())) view.set(next);
  }

  function report(error: unknown): void {
    if (stop.aborted) return;
    if (error instanceof StaleLogError) return restart();
    state.problem = messageOf(error);
    host?.outdate();
    show();
  }

  function update(): void {
    if (isUpdateDue || stop.aborted) return;
    isUpdateDue = true;
    inTurn(async () => {
      isUpdateDue = false;
      if (stop.aborted) return;
      await (host ?? guest)?.update();
      show();
      if (!journal.seat().parting) return;
      await session.idle();
      hangUp.abort();
    }).catch(report);
  }

  function start(): void {
    const { store } = deps;
    const stopWatching = store.onChange((changes) => {
      if (!host || !changes.some(({ table }) => table === "chats" || table === "messages")) return;
      host.outdate();
      update();
    });
    const timers = [
      setInterval(() => {
        session.tick();
        update();
      }, TICK_MS),
      host && setInterval(() => void host.stream().catch(report), DRAFT_MS),
    ];
    stop.addEventListener("abort", () => {
      timers.forEach((timer) => clearInterval(timer));
      stopWatching();
      session.connect(undefined);
    });
    deps.dial(
      relay,
      roomId,
      {
        onFrame: (frame) => session.receive(frame),
        onState(line, publish) {
          state.line = line;
          session.connect(publish);
        },
      },
      stop,
    );

    update();
  }

  async function sayFarewell(): Promise<void> {
    if (guest) return session.tell({ type: "leave" });
    await host?.update();
    await host?.change({ ended: true });
    const lacksEnd = (): boolean =>
      [...session.present()].some(
        ([id, { have }]) => log.isMember(id) && (have[roomId] ?? 0) < log.count(roomId),
      );
    for (let waited = 0; waited < FAREWELL_MS && lacksEnd(); waited += DRAFT_MS)
      await pause(DRAFT_MS, stop);
  }

  if (!journal.seat().parting) start();
  return {
    view,
    draft,
    setTyping: (isTyping) => session.setTyping(isTyping),
    markRead: () => session.markRead(),
    post: (text, asks) =>
      inTurn(async () => guest?.post(text, asks) ?? fail("Only a guest posts.")),
    setMode: (mode) => inTurn(async () => host?.change({ mode })),
    remove: (memberId) => inTurn(async () => host?.remove(memberId)),
    close: () =>
      inTurn(async () => {
        await sayFarewell();
        await deps.store.write(async (tx) => {
          await guest?.keepWaitingPosts(tx);
          await forgetRoom(tx, chatId);
          if (guest && (await tx.messages(chatId, 0, 0)).length === 0)
            await tx.purge("chats", [chatId]);
        });
        hangUp.abort();
      }),
  };
}
