import type { ReactNode } from "react";
import { splitToolRef, type ToolRef } from "../../domain";
import { rightsOf } from "../../tools";
import { useLive, useServices } from "../kit/services";
import { BlockedOrigins, PermissionRequest } from "./permission-request";
import { UnsetSecrets } from "./unset-secrets";

/** On a call in a chat: offers what its module still lacks, be it a grant, a secret or a blocked origin. */
export function CallPermissions({
  tool,
  blockedOrigins,
}: {
  tool: ToolRef;
  blockedOrigins?: readonly string[];
}): ReactNode {
  const { store } = useServices();
  const { owner } = splitToolRef(tool);
  const request = useLive(async () => {
    const module = await store.read.get("modules", owner);
    if (!module || module.trashedAt !== undefined) return undefined;
    const { compileStored } = await import("../../tools/modules/compile-module");
    const compilation = await compileStored(module);
    return compilation.ok
      ? { module, asks: compilation.value.asks, grants: module.grants }
      : undefined;
  }, [store, owner]);

  return (
    request && (
      <>
        <PermissionRequest {...request} />
        <UnsetSecrets names={rightsOf(request.asks, request.grants).secrets} />
        <BlockedOrigins {...request} origins={blockedOrigins} />
      </>
    )
  );
}
