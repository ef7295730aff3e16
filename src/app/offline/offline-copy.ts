import * as z from "zod/mini";
import { defineSetting } from "../../domain";
import { createSignal, type Signal, type WritableSignal } from "../../lib";
import type { Order, Progress } from "./protocol";

const CHECK_EVERY_MS = 60 * 60_000;

export const keepEngines = defineSetting("local", "keepEngines", z.boolean(), false);

type CopyState = "unavailable" | "saving" | "ready" | "failed";
type UpdateState = "none" | "offered" | "accepted" | "put-off";

/** The copy of the app that the service worker keeps. */
export interface OfflineCopy {
  readonly state: Signal<CopyState>;
  /** A newer build that is stored is `offered`, until the user has `accepted` or `put-off` the update. */
  readonly update: WritableSignal<UpdateState>;
  readonly engines: Signal<Progress | undefined>;
  /** One that was put off is offered again. */
  checkForUpdate(): Promise<"none" | "stored" | "coming" | "unreachable">;
  /** Reloads this tab, and no other, into the newer build. */
  applyUpdate(): Promise<void>;
  fetchEngines(): void;
  /** Adds the files that run a model. Where that fails, they are added when the model first runs. */
  keepRuntime(urls: string[]): Promise<void>;
}

export async function keepOfflineCopy(baseUrl: URL): Promise<OfflineCopy> {
  const state = createSignal<CopyState>("unavailable");
  const update = createSignal<UpdateState>("none");
  const offer = (): void => {
    if (update.get() === "none") update.set("offered");
  };
  const engines = createSignal<Progress | undefined>(undefined);
  const workers =
    import.meta.env.PROD && "serviceWorker" in navigator ? navigator.serviceWorker : undefined;
  const registration = await workers
    ?.register(new URL("sw.js", baseUrl))
    .catch(() => workers.getRegistration(baseUrl));

  if (workers && registration) {
    const refresh = (): void => {
      const { active, waiting, installing } = registration;
      state.set(active ? "ready" : (installing ?? waiting) ? "saving" : "failed");
      if (active && waiting) offer();
      installing?.addEventListener("statechange", refresh);
      waiting?.addEventListener("statechange", refresh);
    };
    registration.addEventListener("updatefound", refresh);
    refresh();

    // Another tab took the update. This one carries on until its own user is ready.
    let controller = workers.controller;
    workers.addEventListener("controllerchange", () => {
      if (controller) offer();
      controller = workers.controller;
    });
    order(controller, "prune");
    setInterval(() => void registration.update().catch(() => undefined), CHECK_EVERY_MS);
  }

  return {
    state,
    update,
    engines,
    async checkForUpdate() {
      if (update.get() === "put-off") update.set("offered");
      if (update.get() !== "none") return "stored";
      try {
        await registration?.update();
      } catch {
        return "unreachable";
      }
      return (registration?.installing ?? registration?.waiting) ? "coming" : "none";
    },
    applyUpdate: () => activateNewest().then(() => location.reload()),
    keepRuntime: (keep) =>
      new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve();
        const { active, waiting, installing } = registration ?? {};
        const worker = active ?? waiting ?? installing;
        if (!worker) return resolve();
        worker.addEventListener("statechange", () => worker.state === "redundant" && resolve());
        order(worker, { keep }, [port2]);
      }),
    fetchEngines() {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }: MessageEvent<Progress>) => engines.set(data);
      void workers?.ready.then(({ active }) => order(active, "fetch-engines", [port2]));
    },
  };
}

/** Looks for a newer build, and resolves once the next load would get it. */
export async function activateNewest(): Promise<void> {
  const registration =
    "serviceWorker" in navigator ? await navigator.serviceWorker.getRegistration() : undefined;
  if (!registration?.waiting) await registration?.update().catch(() => undefined);
  const worker = registration?.installing ?? registration?.waiting;
  while (worker && ["installing", "installed"].includes(worker.state)) {
    if (worker.state === "installed") order(worker, "take-over");
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
}

function order(worker: ServiceWorker | null, what: Order, ports: MessagePort[] = []): void {
  worker?.postMessage(what, ports);
}
