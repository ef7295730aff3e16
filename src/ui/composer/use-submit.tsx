import { type ReactNode, useEffect, useRef, useState } from "react";
import { useLocation } from "wouter";
import type { CommandName, DraftSession, SendChoices, SendRoute } from "../../chat";
import { chatPath } from "../../domain";
import { messageOf } from "../../lib";
import type { Attachments } from "../attachments/use-attachments";
import { lazy } from "../kit/layout/lazy";
import { showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { useHookStop } from "../messages/hooks/use-hook-stop";
import { NO_CHOICES, useChatControls } from "../open-chat/chat-controls";
import type { ChatView } from "../open-chat/use-chat";

const RemoteToolDialog = lazy(
  async () => (await import("../tools/remote-tool-dialog")).RemoteToolDialog,
);

interface SubmitOptions {
  view: ChatView;
  draft: DraftSession;
  attachments: Attachments;
  choices: SendChoices;
  onChoices: (choices: SendChoices) => void;
  onProblem: (problem: string) => void;
}

export interface Submit {
  send: (route: SendRoute) => void;
  runCommand: (name: CommandName) => void;
  /** The dialog that reviews an `@fn-url:` module, while one is open. */
  dialog: ReactNode;
  /** Says that a hook stopped the message, with the ways on. */
  notice: ReactNode;
}

export function useSubmit(options: SubmitOptions): Submit {
  const { draft, attachments, onChoices, onProblem } = options;
  const services = useServices();
  const { model, act, open } = useChatControls();
  const [, navigate] = useLocation();
  const [reviewing, setReviewing] = useState<{ url: string; settle: (id?: string) => void }>();
  const hooks = useHookStop(draft);
  const sending = useRef(Promise.resolve());
  const latest = useRef<SubmitOptions>(undefined);
  useEffect(() => {
    latest.current = options;
    return () => (latest.current = undefined);
  });

  function runCommand(name: CommandName): void {
    const chatId = options.view.chat?.id;
    if (name === "new") navigate("/new");
    else if (name === "help") open({ name: "help" });
    else if (name === "image" || name === "import")
      draft.change({ text: `/${name} ${draft.content.get().text}` });
    else if (!chatId) showToast({ text: "This chat has no messages yet." });
    else if (name === "clear") act((turns) => turns.addDivider(chatId));
    else
      act(async (turns) => {
        if (!(await turns.summarise(chatId, model)))
          onProblem("There is nothing to summarise: no message goes to the model at present.");
      });
  }

  async function sendNow(
    route: SendRoute,
    pressedAt: string,
    without: readonly string[],
  ): Promise<void> {
    if (!(await attachments.settled())) return;
    const { view, choices } = latest.current?.draft === draft ? latest.current : options;
    const review = (url: string): Promise<string | undefined> =>
      new Promise<string | undefined>((settle) => setReviewing({ url, settle })).finally(() =>
        setReviewing(undefined),
      );
    const { setup } = view;
    const sent = await (
      await services.turns()
    ).submit({
      draft,
      setup,
      model: view.model ?? undefined,
      choices,
      route,
      pressedAt,
      without,
      runCommand,
      warn: onProblem,
      review,
    });
    if (!sent.ok) return onProblem(sent.error);
    // The user may have moved on while it was being stored.
    if (!sent.value || latest.current?.draft !== draft) return;
    onChoices(NO_CHOICES);
    if (sent.value !== view.chat?.id) navigate(chatPath(sent.value), { replace: true });
  }

  function send(route: SendRoute, without: readonly string[]): void {
    const { text } = draft.content.get();
    hooks.clear();
    sending.current = sending.current
      .then(() => sendNow(route, text, without))
      .catch((error: unknown) => {
        if (!hooks.caught(error, without, (next) => send(route, next)))
          onProblem(`Not saved, so not sent. Your text is still here. (${messageOf(error)})`);
      });
  }

  return {
    runCommand,
    send: (route) => send(route, []),
    notice: hooks.notice,
    dialog: reviewing && (
      <RemoteToolDialog
        url={reviewing.url}
        onAdded={reviewing.settle}
        onClose={() => reviewing.settle()}
      />
    ),
  };
}
