import { type ReactNode, useEffect, useState } from "react";
import { connectionSetting, readInvitation } from "../../sync";
import { Notice, Spinner } from "../kit/layout/notice";
import { useLive, useServices } from "../kit/services";
import { Connected } from "./connected";
import { SetupForm } from "./setup-form";
import { useSync } from "./use-sync";

export function SyncSettings(): ReactNode {
  const { store } = useServices();
  const sync = useSync();
  const stored = useLive(
    async () => ({ connection: await store.read.setting(connectionSetting) }),
    [store],
  );
  const [link, setLink] = useState(() => readInvitation(location.hash));
  useEffect(() => {
    const take = (): void => {
      const found = readInvitation(location.hash);
      if (!found) return;
      setLink(found);
      // The link holds credentials, if encrypted, so it does not stay in the address bar.
      history.replaceState(history.state, "", location.pathname);
    };
    take();
    addEventListener("hashchange", take);
    return () => removeEventListener("hashchange", take);
  }, []);

  if (!sync || !stored) return <Spinner />;
  const { connection } = stored;
  if (!connection) return <SetupForm sync={sync} link={link} onLink={setLink} />;
  return (
    <>
      {link?.ok && link.value.address !== connection.address && (
        <Notice tone="warning">
          The link that you opened is for another storage, {link.value.address}. To join that one,
          first disconnect from this.
        </Notice>
      )}
      <Connected sync={sync} connection={connection} />
    </>
  );
}
