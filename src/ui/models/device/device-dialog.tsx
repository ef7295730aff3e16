import type { ReactNode } from "react";
import { Dialog } from "../../kit/dialogs/dialog";
import { ChatModels, WHAT_TO_EXPECT } from "./chat-models";
import { useDevice } from "./use-device";

/** The welcome screen's way to a first model. */
export function DeviceDialog({ onClose }: { onClose: () => void }): ReactNode {
  const view = useDevice();
  if (!view) return null;
  return (
    <Dialog title="A model on this device" wide onClose={onClose}>
      <p className="muted">{WHAT_TO_EXPECT}</p>
      <ChatModels view={view} />
    </Dialog>
  );
}
