import { useEffect, useState } from "react";
import type { Problem } from "../../../../tools/compiler";
import { createTypeClient, type TypeClient } from "../../../../tools/types";
import { useServices } from "../../../kit/services";
import { useSignal } from "../../../kit/use-signal";
import { HIGHLIGHTED_CHARS } from "../extensions";

/** Starting TypeScript takes a second of work, so it waits until the user has done nothing for so long. */
const IDLE_MS = 2000;
const PAUSE_MS = 400;
const ACTIVITY = ["keydown", "pointerdown", "input"];
const NONE: Problem[] = [];

interface Types {
  client: TypeClient;
  /** Those of the latest text that was checked. */
  problems: Problem[];
  isUnavailable: boolean;
}

/** The editor's type service, which ends with it. */
export function useTypes(source: string): Types {
  const { baseUrl } = useServices();
  const [client] = useState(() => createTypeClient(baseUrl));
  const [problems, setProblems] = useState(NONE);
  const state = useSignal(client.state);
  const isReady = state === "ready";
  const isChecked = source.length <= HIGHLIGHTED_CHARS;
  useEffect(() => () => client.stop(), [client]);

  useEffect(() => {
    if (!isChecked) return;
    const ended = new AbortController();
    const { signal } = ended;
    let timer: ReturnType<typeof setTimeout>;
    async function check(): Promise<void> {
      const found = await client.ask("problems", source);
      if (!signal.aborted) setProblems(found?.length ? found : NONE);
    }
    function wait(): void {
      clearTimeout(timer);
      timer = setTimeout(() => void check(), isReady ? PAUSE_MS : IDLE_MS);
    }
    wait();
    if (!isReady)
      for (const type of [...ACTIVITY, "online"])
        addEventListener(type, wait, { signal, capture: true });
    return () => {
      clearTimeout(timer);
      ended.abort();
    };
  }, [client, source, isReady, isChecked]);

  return { client, problems: isChecked ? problems : NONE, isUnavailable: state === "unavailable" };
}
