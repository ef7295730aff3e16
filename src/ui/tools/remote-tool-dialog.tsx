import { type ReactNode, useEffect, useEffectEvent } from "react";
import type { ToolModule } from "../../domain";
import { FormDialog } from "../kit/dialogs/form-dialog";
import { RemoteReview } from "./remote-review";
import { useRemoteModule } from "./use-remote-module";

interface RemoteToolDialogProps {
  url: string;
  /** Also called, at once, if the module at this address is stored already. */
  onAdded: (moduleId: string) => void;
  onClose: () => void;
  /** The module to update. */
  replaces?: ToolModule;
}

/** Fetches a module and shows it before it is stored. */
export function RemoteToolDialog({
  url,
  onAdded,
  onClose,
  replaces,
}: RemoteToolDialogProps): ReactNode {
  const remote = useRemoteModule(url, onAdded, replaces);
  const announce = useEffectEvent(onAdded);
  useEffect(() => {
    if (remote.storedId !== undefined) announce(remote.storedId);
  }, [remote.storedId]);

  return (
    <FormDialog
      wide
      title={replaces ? "Update this tool?" : "Add this tool?"}
      onClose={onClose}
      action={replaces ? "Update" : "Add tool"}
      disabled={!remote.add}
      onSubmit={() => remote.add?.()}
    >
      <RemoteReview remote={remote} before={replaces?.source} />
    </FormDialog>
  );
}
