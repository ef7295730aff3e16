import { type ReactNode, useMemo } from "react";
import type { HandlerSet } from "../../domain";
import { readHandlers, removeHandlers, secretNames, switchOnHandlers } from "../../handlers";
import { Button } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { attempt, showUndo } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import styles from "./handlers.module.css";

/** Handlers that came from a backup, which do nothing until the user has seen them. */
export function ReviewSets({ sets }: { sets: readonly HandlerSet[] }): ReactNode {
  if (sets.length === 0) return null;
  return (
    <Section
      title="To review"
      description="These came from a file and are switched off. Switch them on only if you trust where they send your messages."
    >
      {sets.map((set) => (
        <ReviewSet key={set.id} set={set} />
      ))}
    </Section>
  );
}

function ReviewSet({ set }: { set: HandlerSet }): ReactNode {
  const { store } = useServices();
  const { handlers, problems } = useMemo(() => readHandlers(set.yaml), [set.yaml]);

  async function remove(): Promise<void> {
    showUndo("Deleted the handlers", await removeHandlers(store, set));
  }

  const actions = (
    <>
      <Button onClick={() => attempt(switchOnHandlers(store, set.id))}>Switch on</Button>
      <Button variant="ghost" onClick={() => attempt(remove())}>
        Delete
      </Button>
    </>
  );
  return (
    <Notice tone="warning" actions={actions}>
      <div className="stack">
        <ul aria-label="What they would do" className={styles.effects}>
          {handlers.map((handler, index) => (
            <li key={index}>
              Sends messages that match <code>{handler.pattern.source}</code> to{" "}
              <strong>{handler.url}</strong>
              {secretNames(handler).map((name) => `, with your secret ${name}`)}.
            </li>
          ))}
          {problems.some(({ severity }) => severity === "error") && (
            <li>Part of the text has errors, and does nothing until they are fixed.</li>
          )}
        </ul>
        <details>
          <summary>YAML</summary>
          <pre className={styles.code}>{set.yaml}</pre>
        </details>
      </div>
    </Notice>
  );
}
