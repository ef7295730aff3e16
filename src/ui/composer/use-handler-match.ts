import { useEffect, useState } from "react";
import type { HandlerMatch } from "../../handlers";
import { useServices } from "../kit/services";

const PAUSE_MS = 120;

/** The web handler that the draft would go to. It lags a moment behind typing; sending checks again. */
export function useHandlerMatch(text: string): HandlerMatch | undefined {
  const { handlers } = useServices();
  const [match, setMatch] = useState<HandlerMatch>();
  useEffect(() => {
    if (!text) return setMatch(undefined);
    const typing = new AbortController();
    const timer = setTimeout(() => {
      handlers()
        .then((all) => all.match(text, "user", typing.signal))
        .then((found) => typing.signal.aborted || setMatch(found))
        .catch(console.error);
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      typing.abort();
    };
  }, [handlers, text]);
  return text ? match : undefined;
}
