import { Link2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { linkStorage, type LinkStorage, makeShortLink, shortLinks } from "../../../exchange/share";
import { Button } from "../../kit/controls/button";
import { Notice } from "../../kit/layout/notice";
import { useSetting } from "../../kit/services";
import { useTask } from "../../kit/use-task";
import { LinkCard } from "./link-card";
import { StorageDialog } from "./storage-dialog";
import { useLinkHosts } from "./use-link-hosts";

type Wanted = Omit<Parameters<typeof makeShortLink>[1], "storage">;

/** For the share dialog: the button that makes a short link, and the subject's links with all that goes with them. */
export function useShortLinks(
  wanted: Wanted,
  isAdvised: boolean,
): { button: ReactNode; cards: ReactNode } {
  const hosts = useLinkHosts();
  const [storage] = useSetting(linkStorage);
  const [all] = useSetting(shortLinks);
  const [isChoosing, setChoosing] = useState(false);
  const [error, setError] = useState<string>();
  const [busy, start] = useTask();
  const { table, id } = wanted.subject;
  const links = all.filter(({ subject }) => subject.table === table && subject.id === id);

  const make = (chosen: LinkStorage): void =>
    start(async () => {
      setError(undefined);
      const made = await makeShortLink(hosts, { ...wanted, storage: chosen });
      if (!made.ok) setError(made.error);
    });

  return {
    button: (
      <Button
        icon={Link2}
        variant={isAdvised && links.length === 0 ? "primary" : "secondary"}
        disabled={busy}
        onClick={() => (storage ? make(storage) : setChoosing(true))}
      >
        {busy ? "Uploading…" : "Make a short link"}
      </Button>
    ),
    cards: (
      <>
        {error && (
          <Notice
            tone="error"
            actions={<Button onClick={() => setChoosing(true)}>Change the storage</Button>}
          >
            {error}
          </Notice>
        )}
        {links.map((link) => (
          <LinkCard key={link.id} link={link} label="Short link" choices={wanted.choices} />
        ))}
        {isChoosing && (
          <StorageDialog current={storage} onSaved={make} onClose={() => setChoosing(false)} />
        )}
      </>
    ),
  };
}
