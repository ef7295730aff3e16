import type { ReactNode } from "react";
import { estimateTextTokens } from "../../chat";
import { splitToolRef } from "../../domain";
import { LinkButton } from "../kit/controls/button";
import { Dialog } from "../kit/dialogs/dialog";
import { Spinner } from "../kit/layout/notice";
import { useLoaded, useServices } from "../kit/services";
import type { ChatView } from "../open-chat/use-chat";
import styles from "./chat-tools-dialog.module.css";

/** Exactly what a request holds besides the messages: the system prompt and the tools. */
export function OpeningDialog({
  view,
  onClose,
}: {
  view: ChatView;
  onClose: () => void;
}): ReactNode {
  const services = useServices();
  const { chat, setup, model } = view;
  const opening = useLoaded(
    async () => (await services.turns()).opening(chat ?? setup, model ?? ""),
    [services, chat, setup, model],
  );
  const tokens = opening && estimateTextTokens(opening.system + JSON.stringify(opening.tools));
  const leftOut = (setup.standard?.tools ?? []).flatMap((ref) => {
    const { name } = splitToolRef(ref);
    return name && opening?.tools.every((tool) => tool.name !== name) ? name : [];
  });
  return (
    <Dialog
      wide
      title="What is sent"
      onClose={onClose}
      actions={
        <LinkButton href="/settings/general" variant="ghost">
          Edit the standard set
        </LinkButton>
      }
    >
      {!opening && <Spinner />}
      {opening && (
        <>
          <p>
            Each request starts with this, which is about{" "}
            <strong>{tokens?.toLocaleString()} tokens</strong>. The messages follow it.
          </p>
          {leftOut.length > 0 && (
            <p className="muted">
              Left out, because this model takes no tools, its window is small, or they cannot work
              here: {leftOut.join(", ")}.
            </p>
          )}
          {opening.webSearch && <p>The provider is also asked to offer its own web search.</p>}
          <h3>System prompt</h3>
          <pre
            role="group"
            aria-label="System prompt"
            tabIndex={0}
            dir="auto"
            className={styles.sent}
          >
            {opening.system || "None"}
          </pre>
          <h3>Tools</h3>
          <pre role="group" aria-label="Tools" tabIndex={0} className={styles.sent}>
            {opening.tools.length > 0 ? JSON.stringify(opening.tools, null, 2) : "None"}
          </pre>
        </>
      )}
    </Dialog>
  );
}
