import { type RefObject, useEffect, useRef, useState } from "react";
import { useLocation } from "wouter";
import { modulePath, type ToolModule } from "../../../domain";
import { storeAutoRun } from "../../../tools";
import { describeFailure } from "../../../tools/compiler";
import { saveModule } from "../../../tools/modules";
import { attempt } from "../../kit/layout/toast";
import { useServices } from "../../kit/services";
import type { ModuleText } from "./use-module-text";

export interface Saving {
  /** Resolves to whether the source was stored. */
  save: (source: string) => Promise<boolean>;
  /** Why the text in the editor was not saved. */
  refusal?: { why: string };
  autoRun: (name: string) => boolean;
  setAutoRun: (name: string, on: boolean) => void;
}

/** Saves a module. A flag that is set on a tool which is not saved yet is stored along with it. */
export function useSaving(id: string, module: ToolModule | undefined, text: ModuleText): Saving {
  const services = useServices();
  const { store } = services;
  const [, navigate] = useLocation();
  const [refused, setRefused] = useState<{ source: string; why: string }>();
  const earlyFlags = useRef(new Set<string>());
  const mounted = useMounted();

  return {
    async save(source) {
      const saved = await saveModule(store, { id, source, sandboxes: await services.sandboxes() });
      setRefused(saved.ok ? undefined : { source, why: describeFailure(saved.error) });
      if (!saved.ok) return false;
      for (const { name } of saved.value.tools)
        if (earlyFlags.current.delete(name)) await storeAutoRun(store, "modules", id, name, true);
      await text.saved(source);
      if (mounted.current) navigate(modulePath(id), { replace: true });
      return true;
    },
    refusal: refused?.source === text.source ? refused : undefined,
    autoRun: (name) => module?.autoRun.includes(name) || earlyFlags.current.has(name),
    setAutoRun(name, on) {
      if (on && !module?.tools.some((tool) => tool.name === name)) earlyFlags.current.add(name);
      else earlyFlags.current.delete(name);
      attempt(storeAutoRun(store, "modules", id, name, on));
    },
  };
}

function useMounted(): RefObject<boolean> {
  const mounted = useRef(false);
  useEffect(() => {
    mounted.current = true;
    return () => void (mounted.current = false);
  }, []);
  return mounted;
}
