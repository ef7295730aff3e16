import { useState } from "react";
import { phrase, type ToolModule } from "../../domain";
import { ok, type Result } from "../../lib";
import { type Compilation, compileInBackground, describeFailure } from "../../tools/compiler";
import { fetchModule, moduleAddress, saveModule } from "../../tools/modules";
import { useLoaded, useServices } from "../kit/services";
import { useTask } from "../kit/use-task";

interface FetchedModule {
  address: string;
  source: string;
  compilation: Compilation;
  /** The names that it shares with modules which are here already. */
  shadowed: string[];
}

export interface RemoteModule {
  /** Undefined while it loads, and if `storedId` is set. */
  fetched?: Result<FetchedModule>;
  /** The module that was added from this address before. It is used as it is, with no request. */
  storedId?: string;
  /** Why storing it failed. */
  problem?: string;
  retry: () => void;
  /** Stores the very text that was shown. Unset unless it can be stored now. */
  add?: () => void;
}

/** Fetches a module for review. Given `replaces`, storing it updates that module. */
export function useRemoteModule(
  url: string,
  onAdded: (moduleId: string) => void,
  replaces?: ToolModule,
): RemoteModule {
  const services = useServices();
  const { store, config } = services;
  const [tries, setTries] = useState(0);
  const [saving, start] = useTask();
  const [problem, setProblem] = useState<string>();
  const id = replaces?.id;

  const loaded = useLoaded(async (): Promise<Pick<RemoteModule, "fetched" | "storedId">> => {
    void tries;
    const address = moduleAddress(url, config.gistBase);
    if (!address.ok) return { fetched: address };
    const others = (await store.read.all("modules")).filter(
      (module) => module.trashedAt === undefined && module.id !== id,
    );
    const stored = others.find(({ origin }) => origin === address.value);
    if (stored && id === undefined) return { storedId: stored.id };
    const source = await fetchModule(address.value);
    if (!source.ok) return { fetched: source };
    const compilation = await compileInBackground(source.value);
    const taken = new Set(others.flatMap(({ tools }) => tools.map(({ name }) => name)));
    const shadowed = compilation.ok
      ? compilation.value.tools.map(({ name }) => name).filter((name) => taken.has(name))
      : [];
    return { fetched: ok({ address: address.value, source: source.value, compilation, shadowed }) };
  }, [store, config, url, id, tries]);

  async function save({ source, address }: FetchedModule): Promise<void> {
    const note = phrase("version.before-update");
    const saved = await saveModule(store, {
      id,
      source,
      origin: address,
      note,
      sandboxes: await services.sandboxes(),
    });
    if (saved.ok) onAdded(saved.value.id);
    else setProblem(describeFailure(saved.error));
  }

  const fetched = loaded?.fetched?.ok ? loaded.fetched.value : undefined;
  const ready = fetched?.compilation.ok && !saving && fetched.source !== replaces?.source;
  return {
    ...loaded,
    problem,
    retry: () => setTries(tries + 1),
    add: ready ? () => start(() => save(fetched)) : undefined,
  };
}
