import type { Permissions, ToolModule } from "../../domain";
import type { Store } from "../../store";
import { isNothing, joined, without } from "../permissions";

/** Grants rights to the module as the user saw it. If its source has changed since, nothing is granted. */
export async function grant(store: Store, seen: ToolModule, rights: Permissions): Promise<void> {
  await store.write((tx) =>
    tx.update("modules", seen.id, ({ source, grants, placement }) => {
      if (source !== seen.source) return {};
      const switchesOn = placement?.isOff && (rights.hooks ?? rights.actions);
      return {
        grants: joined(rights, grants),
        ...(switchesOn && { placement: { ...placement, isOff: undefined } }),
      };
    }),
  );
}

/** For when a model's text is about to take the place of the module's own. */
export async function dropRights(store: Store, moduleId: string): Promise<void> {
  await store.write((tx) => tx.update("modules", moduleId, { grants: undefined, autoRun: [] }));
}

export async function revoke(store: Store, moduleId: string, rights: Permissions): Promise<void> {
  await store.write((tx) =>
    tx.update("modules", moduleId, ({ grants }) => {
      const left = grants && without(grants, rights);
      return { grants: left && !isNothing(left) ? left : undefined };
    }),
  );
}
