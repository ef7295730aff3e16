import { HistoryIcon } from "lucide-react";
import { type ReactNode, useState } from "react";
import { saveWordings } from "../../library";
import { Button } from "../kit/controls/button";
import { lazy } from "../kit/layout/lazy";
import { attempt } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";

const VersionsDialog = lazy(async () => (await import("./versions-dialog")).VersionsDialog);

interface EarlierVersionsProps {
  /** The records whose histories are shown. The first one's gains the text that a restore replaces. */
  ownerIds: readonly string[];
  current: string;
  onRestore: (text: string) => void;
}

/** A button for the other texts that a field has had. It is there only if there are any. */
export function EarlierVersions({ ownerIds, current, onRestore }: EarlierVersionsProps): ReactNode {
  const { store } = useServices();
  const [open, setOpen] = useState(false);
  const owners = ownerIds.join("\n");
  const all = useLive(async () => {
    const found = await Promise.all(owners.split("\n").map((id) => store.read.versions(id)));
    return found.flat().sort((a, b) => b.createdAt - a.createdAt);
  }, [store, owners]);
  const versions = all?.filter(({ text }) => text !== current);
  if (!versions?.length) return null;

  async function restore(text: string): Promise<void> {
    await saveWordings(store, ownerIds[0] ?? "", [{ text: current }]);
    setOpen(false);
    onRestore(text);
  }
  return (
    <>
      <Button variant="ghost" icon={HistoryIcon} onClick={() => setOpen(true)}>
        Earlier versions
      </Button>
      {open && (
        <VersionsDialog
          {...{ versions, current }}
          onRestore={(text) => attempt(restore(text))}
          onClose={() => setOpen(false)}
        />
      )}
    </>
  );
}
