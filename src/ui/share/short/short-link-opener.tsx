import { CloudDownload } from "lucide-react";
import { type ReactNode, useCallback, useRef, useState } from "react";
import { fetchHostedFile, openHostedFile, type Pointer } from "../../../exchange/share";
import { Button } from "../../kit/controls/button";
import { EmptyState } from "../../kit/layout/notice";
import { Page } from "../../kit/layout/page";
import { ShareOpener } from "../share-opener";

/** Names the host that a short link points at, and asks it only when the reader says so. */
export function ShortLinkOpener({
  address,
  linkKey,
}: Pick<Pointer, "address"> & { linkKey: string }): ReactNode {
  const [isAgreed, setAgreed] = useState(false);
  // Each try at a password opens the same download.
  const fetched = useRef<string>(undefined);
  const open = useCallback(
    async (password: string) => {
      const pointer = { address, key: linkKey };
      if (fetched.current === undefined) {
        const file = await fetchHostedFile(pointer);
        if (!file.ok) return file;
        fetched.current = file.value;
      }
      return openHostedFile(fetched.current, pointer, password);
    },
    [address, linkKey],
  );
  if (isAgreed) return <ShareOpener noun="link" open={open} />;
  return (
    <Page title="Shared with you">
      <EmptyState
        icon={CloudDownload}
        title={`This is kept at ${new URL(address).host}`}
        actions={
          <Button variant="primary" autoFocus onClick={() => setAgreed(true)}>
            Open
          </Button>
        }
      >
        Opening it asks that host for an encrypted file, which shows the host your network address.
        The key is in the link, and is not sent.
      </EmptyState>
    </Page>
  );
}
