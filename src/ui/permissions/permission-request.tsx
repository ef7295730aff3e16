import type { ReactNode } from "react";
import type { Permissions, ToolModule } from "../../domain";
import { isNothing, joined, NO_PERMISSIONS, without } from "../../tools";
import { grant } from "../../tools/modules";
import { reachableOrigins } from "../../tools/sandbox";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { PermissionList } from "./permission-list";
import styles from "./permissions.module.css";

interface RequestProps {
  /** Unset until the module is saved as it is shown: only then can it be granted anything. */
  module: ToolModule | undefined;
  asks: Permissions;
  grants: Permissions | undefined;
}

/** What follows from reaching the network, given all that the module would hold. */
function consequence(rights: Permissions): string | undefined {
  const { network, secrets, files, tools, hooks, actions } = rights;
  if (network.length === 0) return undefined;
  const held = [
    hooks || actions ? "all that it reads of your chats and writing" : "its arguments",
    secrets.length > 0 && "its secrets",
    files && "your files",
    !!tools && "what those tools give it",
  ];
  const sent = new Intl.ListFormat("en-GB").format(held.filter((item) => item !== false));
  return `It could send ${sent} to any site that you allow. Code that it imports from such a site runs with the same rights.`;
}

/** What a module asks for and has not been granted. Renders nothing if there is no such thing. */
export function PermissionRequest({ module, asks, grants }: RequestProps): ReactNode {
  const { store } = useServices();
  const missing = without(asks, grants);
  if (isNothing(missing)) return null;
  const warning = consequence(joined(asks, grants));
  return (
    <div role="group" aria-label="Permission request" className={classes("stack", styles.ask)}>
      <strong>
        This {asks.hooks || asks.actions ? "module" : "tool"} {grants && "now also "}asks to:
      </strong>
      <PermissionList label="Asked for" rights={missing} />
      {warning && <p className="muted">{warning}</p>}
      <div className="row">
        <Button
          variant="primary"
          disabled={!module}
          onClick={() => module && attempt(grant(store, module, missing))}
        >
          Allow
        </Button>
        {!module && <span className="muted">Save it first.</span>}
      </div>
    </div>
  );
}

/** Offers to grant the origins that a run was kept from, other than those which the module asks for itself. */
export function BlockedOrigins({
  module,
  asks,
  grants,
  origins = [],
}: RequestProps & { origins?: readonly string[] }): ReactNode {
  const { store, baseUrl } = useServices();
  const unasked = reachableOrigins(origins, baseUrl.origin).filter(
    (origin) => !asks.network.includes(origin),
  );

  return unasked.map((origin) => {
    const right = { ...NO_PERMISSIONS, network: [origin] };
    if (grants?.network.includes(origin))
      return (
        <p key={origin} role="status" className="muted">
          {origin} is allowed now. Run the tool again.
        </p>
      );
    return (
      <div key={origin} className={classes("stack", styles.ask)}>
        <p>
          The tool was blocked from <strong>{origin}</strong>.
        </p>
        <p className="muted">{consequence(joined(right, grants))}</p>
        <div className="row">
          <Button
            aria-label={`Allow this site: ${origin}`}
            disabled={!module}
            onClick={() => module && attempt(grant(store, module, right))}
          >
            Allow this site
          </Button>
          {!module && <span className="muted">Save it first.</span>}
        </div>
      </div>
    );
  });
}
