import { ChevronRight, ListChecks } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import { type CallPart, callsOf, type Message, type ReasoningPart } from "../../domain";
import { formatDuration } from "../kit/format-duration";
import { describeRun, runsOf, type Step } from "./call-runs";
import { ShownCallContext } from "./shown-call";
import { ToolCallCard } from "./tool-call-card";
import styles from "./tool-call-card.module.css";

interface CallListProps {
  steps: readonly Step[];
  /** Every call of the message, those that code made included. */
  all: readonly CallPart[];
  message: Message;
  drawReasoning: (part: ReasoningPart) => ReactNode;
}

/** Calls that follow each other. Finished ones fold into one row, and those that code made stand below its call. */
export function CallList(props: CallListProps): ReactNode {
  const { steps, all } = props;
  const keyOf = (step: Step): string =>
    step.type === "call" ? `call ${step.callId}` : `step ${steps.indexOf(step)}`;
  const draw = (step: Step): ReactNode => (
    <Fragment key={keyOf(step)}>
      {step.type === "call" ? <Call {...props} call={step} /> : props.drawReasoning(step)}
    </Fragment>
  );
  return runsOf(steps, all).map((row) =>
    Array.isArray(row) ? (
      <Fold key={`run ${row.map(keyOf)[0]}`} calls={callsOf(row)} drawSteps={() => row.map(draw)} />
    ) : (
      draw(row)
    ),
  );
}

function Call({ call, ...props }: CallListProps & { call: CallPart }): ReactNode {
  const inner = props.all.filter(({ callerId }) => callerId === call.callId);
  return (
    <>
      <ShownCallContext value={{ call, message: props.message }}>
        <ToolCallCard call={call} message={props.message} />
      </ShownCallContext>
      {inner.length > 0 && (
        <div role="group" aria-label={`Calls made by ${call.name}`} className={styles.inner}>
          <CallList
            {...props}
            steps={inner}
            all={props.all.filter((other) => other.callerId !== call.callId)}
          />
        </div>
      )}
    </>
  );
}

function Fold({ calls, drawSteps }: { calls: CallPart[]; drawSteps: () => ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  const failed = calls.filter(({ result }) => result?.ok === false).length;
  const setAside = calls.filter((call) => call.setAside).length;
  const totalMs = calls.reduce((sum, { result }) => sum + (result?.durationMs ?? 0), 0);
  return (
    <div className={styles.call}>
      <details
        className={styles.card}
        onToggle={({ target, currentTarget }) =>
          target === currentTarget && setOpen(currentTarget.open)
        }
      >
        <summary className={styles.heading}>
          <ListChecks aria-hidden />
          <span className={styles.said}>{describeRun(calls)}</span>
          <span className={styles.state}>
            {setAside > 0 && <span className={styles.tag}>{setAside} set aside</span>}
            {failed > 0 && <span className={styles.failed}>{failed} failed</span>}
            {totalMs > 0 && formatDuration(totalMs)}
          </span>
          <ChevronRight aria-hidden className={styles.chevron} />
        </summary>
        {open && <div className={styles.body}>{drawSteps()}</div>}
      </details>
    </div>
  );
}
