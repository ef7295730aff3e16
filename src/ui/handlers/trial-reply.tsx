import { Play, Square } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { type Failure, failureText } from "../../domain";
import { callHandler, type Handler } from "../../handlers";
import { formatBytes } from "../../lib";
import { Button } from "../kit/controls/button";
import { Notice, Spinner } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { Markdown } from "../markdown/markdown";
import styles from "./handlers.module.css";

const SHOWN_CHARS = 20_000;

interface Reply {
  /** What it answers. */
  to: { handler: Handler; text: string };
  running: boolean;
  text: string;
  file?: File;
  failure?: Failure;
}

/** Calls a handler for real, and shows the start of its reply. Nothing is stored. */
export function TrialReply({ handler, text }: Reply["to"]): ReactNode {
  const { baseUrl, store } = useServices();
  const [latest, setLatest] = useState<Reply>();
  const call = useRef<AbortController>(undefined);
  useEffect(() => () => call.current?.abort(), [handler, text]);

  async function run(): Promise<void> {
    const own = (call.current = new AbortController());
    let reply: Reply = { to: { handler, text }, running: true, text: "" };
    const show = (fields: Partial<Reply>): void => {
      reply = { ...reply, ...fields };
      if (call.current === own) setLatest(reply);
    };
    show({});
    try {
      const context = { baseUrl, vault: store.vault, signal: own.signal };
      for await (const event of callHandler(handler, text, context)) {
        if (event.type === "file") show({ file: event.file });
        else if (event.type === "failed") show({ failure: event.failure });
        else show({ text: (reply.text + event.text).slice(0, SHOWN_CHARS) });
        if (reply.text.length === SHOWN_CHARS) break;
      }
    } finally {
      show({ running: false });
    }
  }

  const reply = latest?.to.handler === handler && latest.to.text === text ? latest : undefined;
  return (
    <>
      <div className="row">
        <Button
          icon={reply?.running ? Square : Play}
          onClick={() => (reply?.running ? call.current?.abort() : attempt(run()))}
        >
          {reply?.running ? "Stop the request" : "Make this request"}
        </Button>
        {reply?.running && <Spinner />}
      </div>
      {reply && (reply.text || reply.file) && (
        <div role="group" aria-label="Reply" className={styles.reply}>
          <Markdown text={reply.text} />
          {reply.file && (
            <p>
              A file: {reply.file.name}, {formatBytes(reply.file.size)}
            </p>
          )}
          {reply.text.length === SHOWN_CHARS && (
            <p className="muted">Only the start is shown here.</p>
          )}
        </div>
      )}
      {reply?.failure && (
        <Notice tone="error">
          {failureText({ ...reply.failure, detail: undefined })}
          {reply.failure.detail && <pre className={styles.code}>{reply.failure.detail}</pre>}
        </Notice>
      )}
    </>
  );
}
