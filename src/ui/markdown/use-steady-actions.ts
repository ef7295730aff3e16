import { use, useDeferredValue, useLayoutEffect, useMemo, useRef } from "react";
import { type CodeActions, CodeActionsContext } from "./code/code-actions";

/**
 * The screen's code actions, as an object that changes only when one of them comes or goes. A new
 * object draws every code block again, so that is rare, and gives way to other work.
 */
export function useSteadyActions(): CodeActions {
  const given = use(CodeActionsContext);
  const latest = useRef(given);
  useLayoutEffect(() => {
    latest.current = given;
  });
  const [runs, edits, saves, opens] = [
    given.run,
    given.edit,
    given.saveAsTool,
    given.openAsDocument,
  ].map(Boolean);
  const steady = useMemo(
    (): CodeActions => ({
      run: runs ? (code, language) => latest.current.run?.(code, language) : undefined,
      edit: edits ? (markdown) => latest.current.edit?.(markdown) : undefined,
      saveAsTool: saves ? (code) => latest.current.saveAsTool?.(code) : undefined,
      openAsDocument: opens ? (block) => latest.current.openAsDocument?.(block) : undefined,
    }),
    [runs, edits, saves, opens],
  );
  return useDeferredValue(steady);
}
