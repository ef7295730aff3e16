import type { ReactNode } from "react";
import { LinkButton } from "../controls/button";
import { Notice } from "./notice";

/** Stands in the place of something that a later version wrote. */
export function NeedsUpdate({ what }: { what: string }): ReactNode {
  return (
    <Notice actions={<LinkButton href="/settings/app">Check for an update</LinkButton>}>
      {what} needs a newer version of Whittle. Update the app to see it.
    </Notice>
  );
}
