import type { ReactNode } from "react";
import { readSecrets } from "../../exchange/backup";
import { type Share, spotKeys } from "../../exchange/share";
import { counted, listed } from "../../lib";
import { Notice } from "../kit/layout/notice";
import { useLoaded, useServices } from "../kit/services";

const MOST_LISTED = 4;

export function KeyWarning({ share }: { share: Share }): ReactNode {
  const { store, config } = useServices();
  const sightings = useLoaded(async () => {
    // While the vault is locked, the patterns alone must do.
    const stored = await readSecrets(store.vault).catch(() => []);
    const configured = config.providers.flatMap(({ apiKey }) => apiKey ?? []);
    return spotKeys(share, [...stored.map(({ value }) => value), ...configured]);
  }, [store, config, share]);
  if (!sightings?.length) return null;
  const places = sightings.slice(0, MOST_LISTED).map(({ place, hint }) => `${place} (${hint})`);
  if (sightings.length > MOST_LISTED)
    places.push(counted(sightings.length - MOST_LISTED, "more place"));
  return (
    <div role="alert">
      <Notice tone="warning">
        Something in {listed(places)} looks like a key or a secret. Whoever reads this can use it:
        remove it first, or leave that part out.
      </Notice>
    </div>
  );
}
