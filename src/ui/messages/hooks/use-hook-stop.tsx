import { type ReactNode, useEffect, useState } from "react";
import { HookError } from "../../../chat";
import { lazy } from "../../kit/layout/lazy";

const HookNotice = lazy(async () => (await import("./hook-notice")).HookNotice);

/** Sends again, without the hooks of these modules. */
type Again = (without: readonly string[]) => void;

/** For a place that sends: shows the hook that stopped it, and the ways on, for as long as `subject` stays. */
export function useHookStop(subject: unknown): {
  notice: ReactNode;
  /** False for any other error. */
  caught: (error: unknown, without: readonly string[], again: Again) => boolean;
  clear: () => void;
} {
  const [notice, setNotice] = useState<ReactNode>();
  useEffect(() => setNotice(undefined), [subject]);
  return {
    notice,
    caught(error, without, again) {
      if (!(error instanceof HookError)) return false;
      setNotice(
        <HookNotice
          failure={error.failure}
          onRetry={() => again(without)}
          onWithout={(moduleId) => again([...without, moduleId])}
        />,
      );
      return true;
    },
    clear: () => setNotice(undefined),
  };
}
