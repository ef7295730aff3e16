import { serve } from "../../lib";
import type { TypeLibrary } from "./project";
import { createTypeService, type TypeService } from "./type-service";

let service: TypeService | undefined;

const api = {
  async load(url: string): Promise<void> {
    const library = (await import(/* @vite-ignore */ url)) as TypeLibrary;
    service ??= createTypeService(library);
  },
  ask: (question: keyof TypeService, args: unknown[]): unknown =>
    (service?.[question] as ((...args: unknown[]) => unknown) | undefined)?.(...args),
};
export type TypeWorker = typeof api;

serve(api);
