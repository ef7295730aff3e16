import type { ReactNode } from "react";
import type { Permissions, ToolModule } from "../../../domain";
import { isNothing, rightsOf, without } from "../../../tools";
import { grant, revoke } from "../../../tools/modules";
import { attempt, showUndo } from "../../kit/layout/toast";
import { useServices } from "../../kit/services";
import { PermissionList } from "../../permissions/permission-list";
import { PermissionRequest } from "../../permissions/permission-request";
import { UnsetSecrets } from "../../permissions/unset-secrets";
import { ModulePlacement } from "../extras/placement";
import { useReveal } from "../use-reveal";

interface ModulePermissionsProps {
  module: ToolModule | undefined;
  asks: Permissions;
  /** `asks` was read from the stored source, not from edits. */
  current: boolean;
}

export function ModulePermissions({ module, asks, current }: ModulePermissionsProps): ReactNode {
  const { store } = useServices();
  const held = rightsOf(asks, module?.grants);
  const asking = !isNothing(without(asks, held));
  const requestRef = useReveal(current);

  async function takeBack(from: ToolModule, right: Permissions): Promise<void> {
    await revoke(store, from.id, right);
    showUndo("Permission revoked", () => grant(store, from, right));
  }

  return (
    <section aria-label="Permissions" className="stack">
      <h2>Permissions</h2>
      {asking && (
        <div ref={requestRef}>
          <PermissionRequest
            module={current ? module : undefined}
            asks={asks}
            grants={module?.grants}
          />
        </div>
      )}
      {module && <ModulePlacement module={module} />}
      <UnsetSecrets names={held.secrets} />
      {module && !isNothing(held) && (
        <PermissionList
          label="Granted"
          rights={held}
          onRevoke={(right) => attempt(takeBack(module, right))}
        />
      )}
      {isNothing(asks) && isNothing(held) && (
        <p className="muted">
          None: it cannot reach the network, your secrets or your files. To ask for any, export{" "}
          <code>permissions</code>.
        </p>
      )}
    </section>
  );
}
