import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { documentPath, type ToolModule } from "../../domain";
import { keepShare, type Share } from "../../exchange/share";
import { counted } from "../../lib";
import { asMarkdown } from "../../library";
import { describeFailure } from "../../tools/compiler";
import { compileStored } from "../../tools/modules";
import { Button } from "../kit/controls/button";
import { NeedsUpdate } from "../kit/layout/needs-update";
import { Notice } from "../kit/layout/notice";
import { Page } from "../kit/layout/page";
import { useLoaded, useServices } from "../kit/services";
import { useTask } from "../kit/use-task";
import { Markdown } from "../markdown/markdown";
import { nounOf, titleOf, toolNames } from "./share-names";
import styles from "./share.module.css";
import { SharedMessages } from "./shared-messages";

/** A share as a read-only page. Nothing is stored until its one button is pressed. */
export function Reader({ share }: { share: Share }): ReactNode {
  const { store } = useServices();
  const [, navigate] = useLocation();
  const { chat, prompt, document, modules, skipped, laterRecords = 0 } = share;
  const [leafId, setLeafId] = useState(chat?.leafId ?? null);
  const [keeping, start] = useTask();

  async function keep(): Promise<void> {
    const { table, record } = await keepShare(store, {
      ...share,
      chat: chat && { ...chat, leafId },
    });
    if (table === "documents") navigate(documentPath(record.id));
    else
      navigate(table === "prompts" ? "/prompts" : `/${table === "chats" ? "c" : "f"}/${record.id}`);
  }

  const noun = nounOf(share);
  const promptText = chat?.systemPrompt ?? prompt?.text;
  return (
    <>
      <Page title={titleOf(share)}>
        {(promptText || modules.length > 0 || skipped.length + laterRecords > 0) && (
          <div className="stack">
            {laterRecords > 0 && <NeedsUpdate what="Part of what was shared" />}
            {skipped.length > 0 && (
              <Notice tone="warning">
                {counted(skipped.length, "record")} could not be read and{" "}
                {skipped.length === 1 ? "is" : "are"} left out ({skipped[0]}).
              </Notice>
            )}
            {promptText && (
              <Source
                summary={noun === "prompt" ? "Prompt" : "System prompt"}
                text={promptText}
                open={!chat}
              />
            )}
            {modules.map((module) => (
              <SharedTool key={module.id} module={module} />
            ))}
          </div>
        )}
        {document && <Markdown text={asMarkdown(document.text, document.language)} />}
        {chat && <SharedMessages share={share} leafId={leafId} onBranch={setLeafId} />}
      </Page>
      <div className={styles.footer}>
        <p className="muted grow">
          Someone shared this {noun}. Nothing is saved or run until you choose.
          {modules.length > 0 && " Tools arrive with no permissions, and ask before they run."}
        </p>
        <Button variant="primary" disabled={keeping} onClick={() => start(keep)}>
          {chat ? "Continue this chat" : `Add this ${noun}`}
        </Button>
      </div>
    </>
  );
}

function SharedTool({ module }: { module: ToolModule }): ReactNode {
  const compilation = useLoaded(() => compileStored(module), [module]);
  const asks = compilation?.ok ? compilation.value.asks : undefined;
  const wants = [
    ...(asks?.network ?? []),
    ...(asks?.secrets ?? []).map((name) => `the secret ${name}`),
    ...(asks?.files ? ["the chat's files"] : []),
    ...(asks?.hooks ? ["hooks that read your chats"] : []),
    ...(asks?.actions ? ["a place in your menus"] : []),
  ];
  return (
    <Source summary={`Tool: ${toolNames([module])}`} text={module.source} code open>
      {wants.length > 0 && <p className="muted">It will ask you for {wants.join(", ")}.</p>}
      {compilation?.ok === false && (
        <p className="muted">It does not compile. {describeFailure(compilation.error)}</p>
      )}
    </Source>
  );
}

function Source(props: {
  summary: string;
  text: string;
  code?: boolean;
  open: boolean;
  children?: ReactNode;
}): ReactNode {
  const { summary, text, code, open, children } = props;
  return (
    <details className={styles.source} open={open}>
      <summary>{summary}</summary>
      <pre role="group" aria-label={`Text of ${summary}`} tabIndex={0} data-code={code}>
        {text}
      </pre>
      {children}
    </details>
  );
}
