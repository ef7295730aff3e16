import type { ReactNode } from "react";
import { restoreText } from "../../../library/documents";
import { attempt } from "../../kit/layout/toast";
import { useLive, useServices } from "../../kit/services";
import { VersionsDialog } from "../../versions/versions-dialog";
import { useSession } from "../use-session";

export function DocumentVersions({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const { store } = useServices();
  const session = useSession(id);
  const versions = useLive(() => store.read.versions(id), [store, id]);
  if (!session) return null;

  const restore = async (text: string): Promise<void> => {
    const restored = await restoreText(session, text);
    if (!restored.ok) throw new Error(restored.error);
    onClose();
  };
  return (
    <VersionsDialog
      {...{ versions, onClose }}
      current={session.text.toJSON()}
      empty="There are none yet. One is kept when you start editing, and before each large change."
      onRestore={(text) => attempt(restore(text))}
    />
  );
}
