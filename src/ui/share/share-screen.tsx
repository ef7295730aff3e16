import { type ReactNode, useCallback } from "react";
import { useLocationProperty } from "wouter/use-browser-location";
import { fragmentIn, openFragment, pointerIn } from "../../exchange/share";
import { Page, Section } from "../kit/layout/page";
import { useSignal } from "../kit/use-signal";
import { handedShare } from "./handed-share";
import { PasteLink } from "./paste-link";
import { ShareOpener } from "./share-opener";
import { ShortLinkOpener } from "./short/short-link-opener";

const currentHash = (): string => location.hash;

/** `/share#…`. The fragment never reaches a server. */
export function ShareScreen(): ReactNode {
  const hash = useLocationProperty(currentHash);
  const handed = useSignal(handedShare);
  const { kind, fragment } =
    hash || !handed ? { kind: "link" as const, fragment: fragmentIn(hash) } : handed;
  const open = useCallback(
    async (password: string) => {
      const pointer = pointerIn(fragment);
      return pointer?.ok === false ? pointer : openFragment({ kind, fragment }, password);
    },
    [kind, fragment],
  );
  const pointer = pointerIn(fragment);
  if (pointer?.ok)
    return (
      <ShortLinkOpener key={fragment} address={pointer.value.address} linkKey={pointer.value.key} />
    );
  if (fragment) return <ShareOpener key={fragment} noun={kind} open={open} />;
  return (
    <Page title="Open a share">
      <Section
        title="This link holds nothing"
        description="A share link has a long code after its #, which some apps cut off. Copy the whole link and paste it here."
      >
        <PasteLink />
      </Section>
    </Page>
  );
}
