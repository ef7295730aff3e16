import type { ToolModule } from "../../domain";
import type { Store } from "../../store";

export type Placement = NonNullable<ToolModule["placement"]>;

/** The modules whose hooks or actions were allowed, on or off, in the order in which they run. */
export function extendingModules(modules: readonly ToolModule[]): ToolModule[] {
  const rank = ({ placement }: ToolModule): number => placement?.order ?? Number.MAX_SAFE_INTEGER;
  return modules
    .filter(
      ({ grants, trashedAt }) => trashedAt === undefined && (grants?.hooks ?? grants?.actions),
    )
    .sort((a, b) => rank(a) - rank(b) || a.createdAt - b.createdAt || (a.id < b.id ? -1 : 1));
}

/** Whether its hooks and actions are on for something in this project or, with none, outside all. */
export function isOnIn({ placement = {} }: ToolModule, projectId: string | undefined): boolean {
  return !placement.isOff && (placement.projectId ?? projectId) === projectId;
}

export async function place(store: Store, id: string, change: Placement): Promise<void> {
  await store.write((tx) =>
    tx.update("modules", id, ({ placement }) => ({ placement: { ...placement, ...change } })),
  );
}

/** Has a module run one step earlier or later. */
export async function reorder(store: Store, id: string, step: -1 | 1): Promise<void> {
  await store.write(async (tx) => {
    const modules = extendingModules(await tx.all("modules"));
    const from = modules.findIndex((module) => module.id === id);
    if (from < 0 || !modules[from + step]) return;
    modules.splice(from + step, 0, ...modules.splice(from, 1));
    for (const [order, { id: moved, placement }] of modules.entries())
      await tx.update("modules", moved, { placement: { ...placement, order } });
  });
}
