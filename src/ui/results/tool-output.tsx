import { type ReactNode, useState } from "react";
import { describeAdjustment, type ToolResult } from "../../domain";
import { Button } from "../kit/controls/button";
import { CopyButton } from "../kit/controls/copy-button";
import styles from "./tool-output.module.css";

const FIRST_CHARS = 10_000;

/** A result's console output and its text, as the model gets it. */
export function ToolOutput({ result }: { result: ToolResult }): ReactNode {
  const { ok, text, logs = [] } = result;
  const [whole, setWhole] = useState(false);
  const cut = !whole && text.length > FIRST_CHARS;
  return (
    <div className={styles.output}>
      {result.adjustments && (
        <p className="muted">
          To fit the tool’s schema, {result.adjustments.map(describeAdjustment).join("; ")}.
        </p>
      )}
      {logs.length > 0 && (
        <Block label="Console" copy={() => logs.map((log) => log.text).join("\n")}>
          {logs.map((log, index) => (
            <span key={index} data-level={log.level}>
              {log.text}
              {"\n"}
            </span>
          ))}
        </Block>
      )}
      <Block label={ok ? "Result" : "Error"} copy={() => text}>
        <span data-level={ok ? undefined : "error"}>
          {cut ? `${text.slice(0, FIRST_CHARS)}…` : text || "(empty)"}
        </span>
      </Block>
      {cut && (
        <Button variant="ghost" onClick={() => setWhole(true)}>
          Show all {text.length.toLocaleString()} characters
        </Button>
      )}
    </div>
  );
}

function Block(props: { label: string; copy: () => string; children: ReactNode }): ReactNode {
  const { label, copy, children } = props;
  return (
    <div>
      <div className={styles.label}>
        {label}
        <CopyButton text={copy} label={`Copy ${label.toLowerCase()}`} />
      </div>
      <pre role="group" aria-label={label} tabIndex={0}>
        {children}
      </pre>
    </div>
  );
}
