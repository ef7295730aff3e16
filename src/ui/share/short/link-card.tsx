import { type ReactNode, useState } from "react";
import {
  type Choices,
  type ShortLink,
  updateShortLink,
  withdrawShortLink,
} from "../../../exchange/share";
import type { Result } from "../../../lib";
import { Button } from "../../kit/controls/button";
import { showToast } from "../../kit/layout/toast";
import { useTask } from "../../kit/use-task";
import { LinkField } from "../../live/link-field";
import { useLinkHosts } from "./use-link-hosts";

interface LinkCardProps {
  link: ShortLink;
  label: string;
  /** What an update includes. Unset keeps what the link was made with. */
  choices?: Choices;
}

/** A short link, with what can be done to it. */
export function LinkCard({ link, label, choices }: LinkCardProps): ReactNode {
  const hosts = useLinkHosts();
  const [busy, start] = useTask();
  const [error, setError] = useState<string>();
  const run = (work: () => Promise<Result<undefined>>, text: string): void =>
    start(async () => {
      const result = await work();
      setError(result.ok ? undefined : result.error);
      if (result.ok) showToast({ text });
    });
  const date = new Date(link.updatedAt).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const place =
    link.storage.kind === "gist" ? "in a gist" : `at ${new URL(link.storage.address).host}`;

  return (
    <LinkField
      label={label}
      noun="short link"
      link={link.link}
      hint={`A copy as of ${date}, encrypted ${place}.${link.hasPassword ? " It has a password." : ""}`}
      error={error}
    >
      <Button
        disabled={busy}
        onClick={() =>
          run(
            () => updateShortLink(hosts, link, choices && { ...choices }),
            "The link now opens the present state.",
          )
        }
      >
        Update
      </Button>
      <Button
        disabled={busy}
        onClick={() => run(() => withdrawShortLink(hosts, link), "The link was withdrawn.")}
      >
        Withdraw
      </Button>
    </LinkField>
  );
}
