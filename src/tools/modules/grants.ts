import type { Permissions, ToolModule } from "../../domain";
import type { Store } from "../../store";
import { isNothing, joined, without } from "../permissions";

/** Grants rights to the module as the user saw it. If its source has changed since, nothing is granted. */
export async function grant(store: Store, seen: ToolModule, rights: Permissions): Promise<void> {
  await store.write((tx) =>
    tx.update("modules", seen.id, ({ source, grants }) =>
      source === seen.source ? { grants: joined(rights, grants) } : {},
    ),
  );
}

export async function revoke(store: Store, moduleId: string, rights: Permissions): Promise<void> {
  await store.write((tx) =>
    tx.update("modules", moduleId, ({ grants }) => {
      const left = grants && without(grants, rights);
      return { grants: left && !isNothing(left) ? left : undefined };
    }),
  );
}
