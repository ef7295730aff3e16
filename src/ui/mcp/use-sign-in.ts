import { type ReactNode, useEffect, useState } from "react";
import { useLocation } from "wouter";
import type { McpServer } from "../../domain";
import type { Challenge, Reply, ServerForm } from "../../tools";
import { showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { TOUCH } from "../kit/use-media";
import { useUnlock } from "../models/use-unlock";

/** An installed app's second window may be another browser's, with other storage. */
const STAYS_IN_ONE_WINDOW = `${TOUCH}, (display-mode: standalone)`;
const WINDOW = "popup,width=520,height=720";

const load = (): Promise<typeof import("../../tools/mcp/sign-in")> =>
  import("../../tools/mcp/sign-in");

export interface SignIn {
  /** Call it in a click, which alone may open a window. */
  start: (serverId: string, form: ServerForm, challenge?: Challenge) => void;
  /** What is going on, while something is. */
  status: string | undefined;
  dialog: ReactNode;
}

/** Signs in to a server in a window of its own or, failing that, by leaving the page and coming back. */
export function useSignIn(onOutcome: (outcome: Reply<McpServer>) => void): SignIn {
  const services = useServices();
  const [returnTo] = useLocation();
  const [unlocked, dialog] = useUnlock();
  const [status, setStatus] = useState<string>();

  async function signIn(serverId: string, form: ServerForm, challenge?: Challenge): Promise<void> {
    const { store } = services;
    if (store.vault.lockState.get() === "locked") await store.vault.assertUnlocked();
    const popup = matchMedia(STAYS_IN_ONE_WINDOW).matches ? null : open("", "_blank", WINDOW);
    if (popup) popup.opener = null;
    setStatus("Finding where to sign in…");
    let isShown = false;
    try {
      const { beginSignIn, finishSignIn } = await load();
      const begun = await beginSignIn(services, { serverId, form, challenge, returnTo });
      if (!begun.ok) return onOutcome(begun);
      if ("outcome" in begun.value) return onOutcome(begun.value.outcome);
      const { page, state } = begun.value;
      if (!popup) return location.assign(page);
      if (popup.closed) return;
      setStatus("Go on in the window that opened.");
      isShown = true;
      const query = await answerTo(state, () => popup.location.replace(page));
      setStatus("Signing in…");
      onOutcome(await finishSignIn(store, query));
    } finally {
      if (!isShown) popup?.close();
      setStatus(undefined);
    }
  }
  return { start: (...given) => unlocked(() => signIn(...given)), status, dialog };
}

/** Resolves to the query that reaches `signed-in.html` with this state. */
function answerTo(state: string, onListening: () => void): Promise<string> {
  const name = `whittle-sign-in ${state}`;
  return navigator.locks.request(name, async () => {
    const channel = new BroadcastChannel(name);
    const heard = new Promise<MessageEvent<string>>((resolve) => (channel.onmessage = resolve));
    onListening();
    const { data } = await heard;
    channel.close();
    return data;
  });
}

/** Finishes a sign-in that left the page, whose answer is in the address, and goes back to where it began. */
export function useReturnFromSignIn(): { isFinishing: boolean; dialog: ReactNode } {
  const { store } = useServices();
  const [path, navigate] = useLocation();
  const [unlocked, dialog] = useUnlock();
  const [isFinishing, setFinishing] = useState(false);
  useEffect(() => {
    const query = location.hash.slice(1);
    if (!new URLSearchParams(query).has("state")) return;
    navigate(path, { replace: true });
    unlocked(async () => {
      setFinishing(true);
      const { finishSignIn } = await load();
      const outcome = await finishSignIn(store, query).finally(() => setFinishing(false));
      if (outcome.returnTo) navigate(outcome.returnTo, { replace: true });
      showToast(
        outcome.ok
          ? { text: `Signed in to ${outcome.value.name}` }
          : { text: outcome.error, error: true },
      );
    });
  }, [store, path, navigate, unlocked]);
  return { isFinishing, dialog };
}
