import { type ReactNode, useState } from "react";
import { Button } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { SecretDialog } from "./secret-dialog";
import { useSecretNames } from "./use-secret-names";

/** Offers to set, on the spot, those of the secrets that have no value. Renders nothing if all have. */
export function UnsetSecrets({ names }: { names: readonly string[] }): ReactNode {
  const stored = useSecretNames();
  const [editing, setEditing] = useState<string>();
  const unset = stored ? names.filter((name) => !stored.includes(name)) : [];
  return (
    <>
      {unset.length > 0 && (
        <Notice
          tone="warning"
          actions={unset.map((name) => (
            <Button key={name} onClick={() => setEditing(name)}>
              Set {name}
            </Button>
          ))}
        >
          This tool needs {unset.length === 1 ? "a secret that has" : "secrets that have"} no value
          on this device.
        </Notice>
      )}
      {editing !== undefined && (
        <SecretDialog initialName={editing} onClose={() => setEditing(undefined)} />
      )}
    </>
  );
}
