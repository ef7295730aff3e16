import { useSyncExternalStore } from "react";
import type { Signal } from "../../lib";

export function useSignal<T>(signal: Signal<T>): T {
  return useSyncExternalStore(signal.subscribe, signal.get);
}

/** For a signal that reports its failure, which then reaches the nearest error boundary. */
export function useSignalOrThrow<T>(signal: Signal<T | Error>): T {
  const value = useSignal(signal);
  if (value instanceof Error) throw value;
  return value;
}
