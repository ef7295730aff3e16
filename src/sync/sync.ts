import { type Change, isTableName, TABLES } from "../domain";
import { createSignal, fail, ok, type Result, type Signal, withTabLock } from "../lib";
import { amongPeers, createReplica, type Store } from "../store";
import { type Connection, connectionSetting } from "./connection";
import { type SyncFailure, syncFailureOf } from "./failure";
import type { Invitation } from "./invitation";
import { contendForLead } from "./leadership";
import type { Progress } from "./protocol/pass";
import { isSharedSecret } from "./protocol/secrets";
import { createSchedule, type Schedule } from "./schedule";
import { connect, disconnect, engineFor, testStorage } from "./setup";
import type { Target } from "./storage/target";

const PASS_LOCK = "whittle-sync-round";
const CHANNEL = amongPeers("whittle-sync");

export interface SyncState {
  /** `saved`: changes are stored on this device, and wait for their upload. */
  phase: "saved" | "syncing" | "synced" | "failed";
  progress?: Progress;
  /** Why the last pass failed. */
  failure?: SyncFailure;
  /** When a pass last succeeded, since the app was opened. */
  syncedAt?: number;
}

/** Runs in the background from the moment that it is created, whenever this device is connected. */
export interface Sync {
  /** The same in every tab. */
  readonly state: Signal<SyncState>;
  /** Why a file could not be fetched, until one is or the user syncs by hand. */
  readonly fileFailure: Signal<SyncFailure | undefined>;
  /** Resolves when a pass has first succeeded. */
  readonly caughtUp: Promise<void>;
  /** Its value says whether the storage already holds a library. */
  test(target: Target, stop: AbortSignal): Promise<Result<boolean, SyncFailure>>;
  connect(
    source: Target | Invitation,
    passphrase: string,
    stop: AbortSignal,
  ): Promise<Result<void, SyncFailure>>;
  disconnect(): Promise<void>;
  /** Runs a pass in this tab. Resolves to whether it succeeded. */
  syncNow(options?: { rebuild: boolean }): Promise<boolean>;
  shareSecrets(on: boolean): Promise<void>;
  /** Fetches a file from the storage. */
  file(id: string): Promise<Blob | undefined>;
  /** The files that records refer to and this device has not fetched. */
  absentFiles(): Promise<string[]>;
}

interface Report {
  state: SyncState;
  /** Set at the end of a pass. */
  succeeded?: boolean;
}

export function createSync({ store }: { store: Store }): Sync {
  const replica = createReplica(store);
  const state = createSignal<SyncState>({ phase: "syncing" });
  const fileFailure = createSignal<SyncFailure | undefined>(undefined);
  const channel = new BroadcastChannel(CHANNEL);
  let connection: Connection | undefined;
  /** Ends all that belongs to the present connection. */
  let session = new AbortController();
  /** Set while this tab leads. */
  let schedule: Schedule | undefined;
  let ownPasses = 0;
  let onCaughtUp = (): void => undefined;

  function hear({ state: next, succeeded }: Report): void {
    // A pass that was asked for here is not answered by the end of an earlier one.
    if (ownPasses === 0 || next.phase === "syncing") state.set(next);
    if (succeeded !== undefined) schedule?.finished(succeeded);
    if (succeeded) onCaughtUp();
  }
  channel.onmessage = (event: MessageEvent<Report>) => hear(event.data);

  function tell(fields: SyncState, succeeded?: boolean): void {
    const report = { state: { syncedAt: state.get().syncedAt, ...fields }, succeeded };
    channel.postMessage(report);
    hear(report);
  }

  /** A pass that finds nothing to do shows nothing, unless the user asked for it. */
  async function run({ isAsked = false, rebuild = false } = {}): Promise<boolean> {
    const { signal } = session;
    ownPasses++;
    if (isAsked) tell({ phase: "syncing" });
    const outcome = await attempted(() =>
      withTabLock(
        PASS_LOCK,
        async (lost) => {
          const stop = AbortSignal.any([signal, lost]);
          const current = await store.read.setting(connectionSetting);
          if (!current) return false;
          const engine = await engineFor(store, current, stop);
          const onProgress = (progress: Progress): void => {
            stop.throwIfAborted();
            tell({ phase: "syncing", progress });
          };
          await engine.pass({ secrets: current.secrets, rebuild, onProgress });
          return replica.hasUnsent();
        },
        signal,
      ),
    );
    ownPasses--;
    if (signal.aborted) return false;
    if (!outcome.ok) tell({ phase: "failed", failure: outcome.error }, false);
    else tell({ phase: outcome.value ? "saved" : "synced", syncedAt: Date.now() }, true);
    return outcome.ok;
  }

  function lead(deposed: AbortSignal): void {
    const own = (schedule = createSchedule(
      () => void run(),
      () => !document.hidden,
    ));
    deposed.addEventListener("abort", () => {
      own.stop();
      if (schedule === own) schedule = undefined;
    });
    void run();
  }

  function follow(next: Connection | undefined): void {
    const isSame = next?.id === connection?.id;
    connection = next;
    if (isSame) return;
    session.abort();
    session = new AbortController();
    state.set({ phase: "syncing" });
    fileFailure.set(undefined);
    if (next) contendForLead(lead, session.signal);
  }

  async function noteChanges(changes: readonly Change[]): Promise<void> {
    if (!connection) return;
    const sharesSecrets = connection.secrets;
    const hasSecret = changes.some(
      ({ table, key }) => table === "secrets" && sharesSecrets && isSharedSecret(key),
    );
    const hasRecord = changes.some(
      ({ table }) => isTableName(table) && TABLES[table].goes.includes("sync"),
    );
    if (!hasSecret && !(hasRecord && (await replica.hasUnsent()))) return;
    if (state.get().phase === "synced") state.set({ ...state.get(), phase: "saved" });
    schedule?.changed();
  }

  store.live(() => store.read.setting(connectionSetting), follow, console.error);
  store.closedBy.subscribe(() => session.abort());
  store.onChange((changes) => void noteChanges(changes).catch(console.error));
  addEventListener("online", () => schedule && void run());
  store.vault.lockState.subscribe(() => {
    const wasWaiting = state.get().failure?.kind === "locked";
    if (wasWaiting && store.vault.lockState.get() !== "locked") void run({ isAsked: true });
  });

  return {
    state,
    fileFailure,
    caughtUp: new Promise((resolve) => (onCaughtUp = resolve)),
    test: (target, stop) => attempted(() => testStorage(target, stop)),
    connect: (source, passphrase, stop) =>
      attempted(() => connect(store, source, passphrase, stop)),
    async disconnect() {
      await disconnect(store);
      // Every tab now ends its pass. One that was under way may have saved its place once more.
      await withTabLock(PASS_LOCK, async () => {
        if (!(await store.read.setting(connectionSetting))) await disconnect(store);
      });
    },
    syncNow(options) {
      fileFailure.set(undefined);
      return run({ isAsked: true, ...options });
    },
    async shareSecrets(secrets) {
      await store.write(async (tx) => {
        const current = await tx.setting(connectionSetting);
        if (current) await tx.set(connectionSetting, { ...current, secrets });
      });
      await run({ isAsked: true });
    },
    async file(id) {
      const current = await store.read.setting(connectionSetting);
      if (!current) return undefined;
      const fetched = await attempted(async () =>
        (await engineFor(store, current, new AbortController().signal)).file(id),
      );
      fileFailure.set(fetched.ok ? undefined : fetched.error);
      return fetched.ok ? fetched.value : undefined;
    },
    async absentFiles() {
      const present = new Set(await store.files.ids());
      return (await replica.fileIds()).filter((id) => !present.has(id));
    },
  };
}

async function attempted<T>(work: () => Promise<T>): Promise<Result<T, SyncFailure>> {
  try {
    return ok(await work());
  } catch (thrown) {
    return fail(syncFailureOf(thrown));
  }
}
