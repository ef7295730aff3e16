import { Play, Square } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type SentAs, trialRequest } from "../../chat";
import { type ModelRef, variablesOf } from "../../domain";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { Spinner } from "../kit/layout/notice";
import { attempt } from "../kit/layout/toast";
import { Markdown } from "../markdown/markdown";
import styles from "./prompts.module.css";
import { type Answer, AnswerFailure, useAnswer } from "./use-answer";
import { VariableFields, withBlanks } from "./variables-dialog";

interface PromptTrialProps {
  model: ModelRef;
  sentAs: SentAs;
  before: string;
  after: string;
}

/** Runs the old prompt and the new one on the same input, side by side. */
export function PromptTrial({ model, sentAs, before, after }: PromptTrialProps): ReactNode {
  const [input, setInput] = useState("");
  const [values, setValues] = useState<ReadonlyMap<string, string>>(new Map());
  const [triedAfter, setTriedAfter] = useState<string>();
  const [old, rewritten] = [useAnswer(), useAnswer()];
  const names = variablesOf(`${before}\n${after}`);
  const running = old.running || rewritten.running;

  function toggle(): void {
    if (running) return [old, rewritten].forEach((answer) => answer.stop());
    const filled = withBlanks(names, values);
    setTriedAfter(after);
    attempt(old.start(trialRequest(model, sentAs, before, filled, input)));
    attempt(rewritten.start(trialRequest(model, sentAs, after, filled, input)));
  }

  return (
    <div className={styles.trial}>
      <VariableFields names={names} values={values} onChange={setValues} />
      <div className={styles.ask}>
        <Field label="Test input">
          <textarea
            rows={1}
            dir="auto"
            className={styles.growing}
            placeholder={
              sentAs === "system" ? "A message to try both on" : "Optional text to add to both"
            }
            value={input}
            onChange={(event) => setInput(event.target.value)}
          />
        </Field>
        <Button
          icon={running ? Square : Play}
          disabled={!running && sentAs === "system" && !input.trim()}
          onClick={toggle}
        >
          {running ? "Stop the test" : "Test both"}
        </Button>
      </div>
      {triedAfter !== undefined && (
        <div className={styles.pair}>
          <TrialAnswer title="With the current prompt" answer={old} />
          <TrialAnswer
            title={triedAfter === after ? "With the new prompt" : "With another version"}
            answer={rewritten}
          />
        </div>
      )}
    </div>
  );
}

function TrialAnswer({ title, answer }: { title: string; answer: Answer }): ReactNode {
  return (
    <section aria-label={title} aria-busy={answer.running} className={styles.answer}>
      <h3>
        {title} {answer.running && <Spinner label="Answering" />}
      </h3>
      <Markdown text={answer.text} live={answer.running ? answer.live : undefined} />
      <AnswerFailure failure={answer.failure} />
    </section>
  );
}
