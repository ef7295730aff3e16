import type { JsonObject } from "../../lib";
import type { RunContext } from "../../tools";
import type { Activity, LiveCall } from "../loop/activity";

/** Lets a running call show progress and ask the user, until `signal` says that it has ended. */
export function speakOnCall(
  { calls }: Activity,
  key: string,
  signal: AbortSignal,
): Required<Pick<RunContext, "report" | "askUser">> {
  function show(patch: LiveCall): void {
    if (!signal.aborted)
      calls.set(new Map(calls.get()).set(key, { ...calls.get().get(key), ...patch }));
  }
  const ended = new Promise<undefined>((resolve) =>
    signal.addEventListener("abort", () => {
      if (calls.get().has(key))
        calls.set(new Map([...calls.get()].filter(([other]) => other !== key)));
      resolve(undefined);
    }),
  );
  /** Questions are put one after another. */
  let last: Promise<unknown> = Promise.resolve();
  return {
    report: (progress) => show({ progress }),
    askUser(question) {
      const answered = last.then(() =>
        new Promise<JsonObject>((answer) => show({ asking: { question, answer } })).finally(() =>
          show({ asking: undefined }),
        ),
      );
      last = answered;
      return signal.aborted ? Promise.resolve(undefined) : Promise.race([answered, ended]);
    },
  };
}
