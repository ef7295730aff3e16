import { useEffect, useState } from "react";
import { failureText } from "../../../domain";
import { messageOf } from "../../../lib";
import { ask, question } from "../../../providers";
import { AUTHORING_PROMPT, moduleIn } from "../../../tools";
import { compileInBackground, describeFailure } from "../../../tools/compiler";
import { useServices } from "../../kit/services";

type Progress =
  | { state: "writing"; text: string }
  | { state: "failed"; message: string }
  | { state: "proposed"; source: string; problem?: string };

/** Asks the model for the request's module, and stops when the request changes or the dialog closes. */
export function useProposal(
  model: string | undefined,
  request: { text: string } | undefined,
): Progress | undefined {
  const { turns } = useServices();
  const [latest, setLatest] = useState<{ request: unknown; progress: Progress }>();
  useEffect(() => {
    if (!model || !request) return;
    const stop = new AbortController();
    const report = (progress: Progress): void => {
      if (!stop.signal.aborted) setLatest({ request, progress });
    };
    const propose = async (): Promise<Progress> => {
      const asked = question(model, AUTHORING_PROMPT, request.text);
      const reply = await ask((await turns()).stream, asked, stop.signal, (text) =>
        report({ state: "writing", text }),
      );
      if (!reply.ok)
        return {
          state: "failed",
          message: failureText({ ...reply.error, detail: undefined }),
        };
      const source = moduleIn(reply.value);
      if (!source)
        return {
          state: "failed",
          message: `The model's answer holds no module. ${reply.value.slice(0, 500)}`,
        };
      const compilation = await compileInBackground(source);
      return {
        state: "proposed",
        source,
        problem: compilation.ok ? undefined : describeFailure(compilation.error),
      };
    };
    propose().then(report, (error: unknown) =>
      report({ state: "failed", message: messageOf(error) }),
    );
    return () => stop.abort();
  }, [turns, model, request]);
  if (!model || !request) return undefined;
  return latest?.request === request ? latest.progress : { state: "writing", text: "" };
}
