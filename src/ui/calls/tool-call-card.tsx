import { Ban, Check, ChevronRight, CircleAlert, EyeOff, Wrench } from "lucide-react";
import { memo, type ReactNode, useContext, useState } from "react";
import { type CallPart, type Message, needsApproval } from "../../domain";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { formatDuration } from "../kit/format-duration";
import { lazy } from "../kit/layout/lazy";
import { Spinner } from "../kit/layout/notice";
import { useServices } from "../kit/services";
import { ChatControlsContext } from "../open-chat/chat-controls";
import { ResultViews } from "../results/result-views";
import { ToolOutput } from "../results/tool-output";
import { CallApproval } from "./call-approval";
import { argumentSummary, CallArguments } from "./call-arguments";
import { HookTraceView } from "./hook-trace";
import { LiveCallView, useLiveCall } from "./live-call";
import styles from "./tool-call-card.module.css";
import { WrittenFiles } from "./written-files";

const CallPermissions = lazy(
  async () => (await import("../permissions/call-permissions")).CallPermissions,
);

const ServerNote = lazy(async () => (await import("./server-note")).ServerNote);

function stateOf(call: CallPart): [ReactNode, string] {
  const busy = <Spinner label="In progress" />;
  const time = call.result?.durationMs === undefined ? "" : formatDuration(call.result.durationMs);
  switch (call.state) {
    case "streaming":
      return [busy, "Writing"];
    case "pending":
      return call.approved ? [busy, "Running"] : [null, "Needs approval"];
    case "running":
      return [busy, "Running"];
    case "done":
      return call.result?.ok
        ? [<Check key="ok" role="img" aria-label="Done" className={styles.ok} />, time]
        : [<CircleAlert key="failed" aria-hidden className={styles.failed} />, "Failed"];
    default:
      return [<Ban key="ended" aria-hidden />, call.state === "skipped" ? "Skipped" : "Stopped"];
  }
}

interface CardProps {
  call: CallPart;
  message: Message;
}

/** Each write to a message yields new objects for all of its calls, so they are compared by what can change. */
function sameCard(a: CardProps, b: CardProps): boolean {
  const fields = ["callId", "name", "tool", "args", "state", "approved", "withheld"] as const;
  return (
    a.message.id === b.message.id &&
    a.message.deviceId === b.message.deviceId &&
    !a.call.setAside === !b.call.setAside &&
    a.call.result?.text === b.call.result?.text &&
    fields.every((field) => a.call[field] === b.call[field])
  );
}

/** One call: a compact row that opens, or the request to approve it. */
export const ToolCallCard = memo(Card, sameCard);

function Card({ call, message }: CardProps): ReactNode {
  const { store } = useServices();
  const controls = useContext(ChatControlsContext);
  const [chosen, setChosen] = useState<boolean>();
  const { result, tool } = call;
  const asking = needsApproval(call) && !!controls && message.deviceId === store.deviceId;
  const views = result?.views ?? [];
  // A result that is meant for the user, and that no view shows, is open from the start.
  const forUser = call.withheld || message.role === "app" || result?.ok === false;
  const open =
    chosen ?? (call.state === "streaming" || (!!result && forUser && views.length === 0));
  const live = useLiveCall(message.id, call.callId);
  const [icon, words] = live?.asking ? [null, "Needs your answer"] : stateOf(call);

  const heading = (
    <>
      <Wrench aria-hidden />
      <code className={styles.name}>{call.name}</code>
      <span className={classes(styles.summary, "truncate")}>
        {!asking && !open && argumentSummary(call.args)}
      </span>
      <span className={styles.state}>
        {call.setAside && <span className={styles.tag}>Set aside</span>}
        {icon}
        {words}
      </span>
    </>
  );

  return (
    <div role="group" aria-label={`Tool call: ${call.name}`} className={styles.call}>
      {asking ? (
        <div className={classes(styles.card, styles.asking)}>
          <div className={styles.heading}>{heading}</div>
          <div className={styles.body}>
            <CallApproval
              call={call}
              message={message}
              permissions={
                tool &&
                (tool.startsWith("mcp:") ? (
                  <ServerNote tool={tool} />
                ) : (
                  <CallPermissions tool={tool} />
                ))
              }
            />
          </div>
        </div>
      ) : live?.asking || live?.progress ? (
        <div className={classes(styles.card, live.asking && styles.asking)}>
          <div className={styles.heading}>{heading}</div>
          <div className={styles.body}>
            <LiveCallView {...live} />
          </div>
        </div>
      ) : (
        <details open={open} className={styles.card}>
          <summary
            className={styles.heading}
            onClick={(event) => {
              event.preventDefault();
              setChosen(!open);
            }}
          >
            {heading}
            <ChevronRight aria-hidden className={styles.chevron} />
          </summary>
          <div className={styles.body}>
            {open && <CallArguments call={call} />}
            {call.setAside && (
              <p className="muted">
                To make room, the model now gets only the start of this result, and can read the
                rest from {call.setAside.name}.
              </p>
            )}
            {open && result && <ToolOutput result={result} />}
          </div>
        </details>
      )}
      {result && views.length > 0 && <ResultViews views={views} text={result.text} />}
      {result?.hooked && <HookTraceView trace={result.hooked} />}
      {result?.files && <WrittenFiles files={result.files} />}
      {controls && tool && result?.blockedOrigins && (
        <CallPermissions tool={tool} blockedOrigins={result.blockedOrigins} />
      )}
      {call.withheld && !call.callerId && result && (
        <div className="row muted">
          <EyeOff aria-hidden /> This result is kept from the model.
          {controls && (
            <Button onClick={() => controls.act((turns) => turns.sendResult(message, call.callId))}>
              Send result
            </Button>
          )}
        </div>
      )}
    </div>
  );
}
