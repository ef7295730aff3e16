import { type RefObject, useLayoutEffect, useRef } from "react";

/**
 * When a change of `rows` removes or moves the focused row, the browser drops the focus on the
 * page. This hands it to the list's `[data-cursor]` element instead.
 */
export function useFocusKeeper(list: RefObject<HTMLElement | null>, rows: unknown): void {
  const inside = useRef(false);
  useLayoutEffect(() => {
    const note = ({ target }: Event): void => {
      // A row's menu is outside the list, and gives the focus back to it.
      if (target instanceof Element && !target.closest("[role=menu]"))
        inside.current = list.current?.parentElement?.contains(target) ?? false;
    };
    const listening = new AbortController();
    for (const type of ["focusin", "pointerdown"])
      addEventListener(type, note, { signal: listening.signal });
    return () => listening.abort();
  }, [list]);

  useLayoutEffect(() => {
    if (inside.current && document.activeElement === document.body)
      list.current?.querySelector<HTMLElement>("[data-cursor]")?.focus({ preventScroll: true });
  }, [list, rows]);
}
