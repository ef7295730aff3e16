import { type ReactNode, useEffect, useRef, useState } from "react";
import { type Failure, failureText, phrase } from "../../domain";
import { createSignal, type Signal } from "../../lib";
import { ask, type ModelRequest } from "../../providers";
import { Notice } from "../kit/layout/notice";
import { useServices } from "../kit/services";

interface AnswerState {
  /** Empty until the answer ends. */
  text: string;
  running: boolean;
  failure?: Failure;
}

export interface Answer extends AnswerState {
  /** The text so far. */
  live: Signal<string>;
  /** Resolves to the whole text, or to undefined if the request failed or was stopped. */
  start: (request: ModelRequest) => Promise<string | undefined>;
  stop: () => void;
}

const EMPTY: Failure = {
  kind: "other",
  message: phrase("turn.no-text"),
  fix: phrase("turn.try-another"),
};

/** One answer outside a chat, as it streams. It stops when the component goes. A project's hooks see what is asked for it. */
export function useAnswer(projectId?: string): Answer {
  const { turns } = useServices();
  const [state, setState] = useState<AnswerState>({ text: "", running: false });
  const [live] = useState(() => createSignal(""));
  const controller = useRef<AbortController>(undefined);
  useEffect(() => () => controller.current?.abort(), []);

  async function start(request: ModelRequest): Promise<string | undefined> {
    controller.current?.abort();
    const own = (controller.current = new AbortController());
    const show = (patch: Partial<AnswerState>): void => {
      if (controller.current === own) setState((before) => ({ ...before, ...patch }));
    };
    live.set("");
    show({ text: "", running: true, failure: undefined });
    const stream = (await turns()).streamAt({ purpose: "other", projectId });
    const result = await ask(stream, request, own.signal, live.set);
    const text = result.ok && !own.signal.aborted ? result.value : undefined;
    const failure = result.ok ? (text?.trim() === "" ? EMPTY : undefined) : result.error;
    show({ text: live.get(), running: false, failure });
    return failure ? undefined : text;
  }
  return { ...state, live, start, stop: () => controller.current?.abort() };
}

export function AnswerFailure({ failure }: Pick<Answer, "failure">): ReactNode {
  if (!failure) return null;
  return (
    <Notice tone="error">
      {failureText({ ...failure, detail: undefined })}
      {failure.detail && <p className="muted">{failure.detail}</p>}
    </Notice>
  );
}
