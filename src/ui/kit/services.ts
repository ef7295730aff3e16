import { useLiveQuery } from "dexie-react-hooks";
import {
  createContext,
  createElement,
  type DependencyList,
  type ReactNode,
  useContext,
  useEffect,
  useState,
} from "react";
import type { Services } from "../../app";
import type { Project, Setting } from "../../domain";
import { createSignal } from "../../lib";
import { saveSetting } from "../../store";
import { attempt } from "./layout/toast";
import { useSignal, useSignalOrThrow } from "./use-signal";

export const ServicesContext = createContext<Services | undefined>(undefined);

/** Set while a temporary chat is on screen. The panes and dialogs around it use these too. */
export const temporaryServices = createSignal<Services | undefined>(undefined);

export function ChatScope({ children }: { children: ReactNode }): ReactNode {
  const lasting = useServices();
  return createElement(
    ServicesContext,
    { value: useSignal(temporaryServices) ?? lasting },
    children,
  );
}

export function useServices(): Services {
  const services = useContext(ServicesContext);
  if (!services) throw new Error("useServices was called outside the app");
  return services;
}

/** What was found for one list of dependencies. It does not count for the next. */
interface Found<T> {
  deps: DependencyList;
  value?: T;
  error?: Error;
}

function valueFor<T>(deps: DependencyList, found: Found<T> | undefined): T | undefined {
  if (!found?.deps.every((dep, index) => Object.is(dep, deps[index]))) return undefined;
  if (found.error) throw found.error;
  return found.value;
}

/**
 * A query's result, kept fresh across tabs; undefined while it loads. Only reads that the query
 * makes before it awaits anything other than the store are tracked.
 */
export function useLive<T>(query: () => Promise<T>, deps: DependencyList): T | undefined {
  return valueFor(
    deps,
    useLiveQuery(async () => ({ deps, value: await query() }), [...deps]),
  );
}

/** The result of `load`, once for each change of `deps`; undefined while it loads. */
export function useLoaded<T>(load: () => Promise<T>, deps: DependencyList): T | undefined {
  const [found, setFound] = useState<Found<T>>();
  useEffect(() => {
    let current = true;
    load().then(
      (value) => current && setFound({ deps, value }),
      (error: unknown) =>
        current &&
        setFound({ deps, error: error instanceof Error ? error : new Error(String(error)) }),
    );
    return () => void (current = false);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- The caller's list is checked instead.
  }, deps);
  return valueFor(deps, found);
}

/** A setting's value, which is its fallback while it loads, and a function that stores a new one. */
export function useSetting<T>(setting: Setting<T>): [T, (value: T) => void] {
  const { store } = useServices();
  const stored = useLive(
    async () => ({ value: await store.read.setting(setting) }),
    [store, setting],
  );
  return [
    stored ? stored.value : setting.fallback,
    (value) => attempt(saveSetting(store, setting, value)),
  ];
}

/** The projects that are not in the trash, by name. */
export function useProjects(): Project[] {
  return useSignalOrThrow(useServices().listings.projects);
}
