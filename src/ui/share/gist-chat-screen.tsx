import { type ReactNode, useCallback } from "react";
import { fetchGist, openFile } from "../../exchange/share";
import { useServices } from "../kit/services";
import { ShareOpener } from "./share-opener";

/** `/c/:user/:id`: a share file that was published as a gist. */
export function GistChatScreen({ user, id }: { user: string; id: string }): ReactNode {
  const { gistBase } = useServices().config;
  const open = useCallback(
    async (password: string) => {
      const text = await fetchGist(gistBase, user, id);
      return text.ok ? openFile(text.value, password) : text;
    },
    [gistBase, user, id],
  );
  return <ShareOpener key={`${user}/${id}`} noun="gist" open={open} />;
}
