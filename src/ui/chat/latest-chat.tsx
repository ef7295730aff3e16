import { type ReactNode, useEffect } from "react";
import { Redirect } from "wouter";
import type { Recent, Services } from "../../app";
import { chatPath } from "../../domain";
import { useServices } from "../kit/services";
import { useSignalOrThrow } from "../kit/use-signal";

/** Where the root leads, or undefined until more of the list has been read. */
function latestPath({ chats, rest }: Recent): string | undefined {
  // A pinned chat is listed even while newer ones, behind a page of archived ones, are unread.
  if (rest && chats.every(({ pinnedAt }) => pinnedAt !== undefined)) return undefined;
  return chats[0] ? chatPath(chats[0].id) : "/new";
}

export function LatestChat(): ReactNode {
  const recent = useSignalOrThrow(useServices().listings.recent);
  const path = latestPath(recent);
  useEffect(() => {
    if (!path) recent.rest?.more();
  });
  return path && <Redirect to={path} replace />;
}

/** Makes that redirect before the first render, which would otherwise lay out a page without a chat. */
export function leaveRoot({ baseUrl, listings }: Services): void {
  const recent = listings.recent.get();
  if (location.pathname !== baseUrl.pathname || recent instanceof Error) return;
  const path = latestPath(recent);
  if (path) history.replaceState(null, "", baseUrl.pathname + path.slice(1));
}
