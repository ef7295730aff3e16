import { type ComponentType, createElement, type ReactNode, useEffect, useState } from "react";
import { messageOf, once } from "../../../lib";

export type LazyComponent<P> = ((props: P) => ReactNode) & { preload: () => Promise<unknown> };

/**
 * A component whose code loads on first use, showing `fallback` meanwhile. Unlike React's `lazy`
 * it needs no Suspense, which holds content back for 300 ms, and it tries a failed load again.
 */
export function lazy<P extends object>(
  load: () => Promise<ComponentType<P>>,
  fallback?: (props: P) => ReactNode,
): LazyComponent<P> {
  let loaded: ComponentType<P> | undefined;
  const preload = once(async () => (loaded = await load()));

  function Lazy(props: P): ReactNode {
    const [outcome, setOutcome] = useState<{ error?: Error }>();
    const component = loaded;
    useEffect(() => {
      if (component) return;
      preload().then(
        () => setOutcome({}),
        (cause: unknown) => setOutcome({ error: new Error(messageOf(cause), { cause }) }),
      );
    }, [component]);
    if (component) return createElement(component, props);
    if (outcome?.error) throw outcome.error;
    return fallback?.(props);
  }
  return Object.assign(Lazy, { preload });
}
