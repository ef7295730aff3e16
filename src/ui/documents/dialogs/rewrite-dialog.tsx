import { type ReactNode, useState } from "react";
import { passageIn, passageRequest } from "../../../chat/documents";
import type { DocumentRecord } from "../../../domain";
import {
  type DocumentSession,
  placeOf,
  propose,
  stretchAt,
  withLineEndsOf,
} from "../../../library/documents";
import { Button } from "../../kit/controls/button";
import { Field } from "../../kit/controls/field";
import { FormDialog } from "../../kit/dialogs/form-dialog";
import { Notice } from "../../kit/layout/notice";
import { attempt } from "../../kit/layout/toast";
import { useServices } from "../../kit/services";
import textStyles from "../../kit/text.module.css";
import { useSignal } from "../../kit/use-signal";
import { openChat } from "../../open-chat/open-chat";
import { AnswerFailure, useAnswer } from "../../prompts/use-answer";

const WISHES = ["Shorter", "Clearer", "More formal", "Fix spelling and grammar"];
const SHOWN_CHARS = 2000;

interface RewriteDialogProps {
  session: DocumentSession;
  record: DocumentRecord;
  passage: { from: number; to: number };
  onClose: () => void;
}

/** Has a model rewrite the passage, and proposes the outcome. It needs no chat and no tools. */
export function RewriteDialog({
  session,
  record,
  passage,
  onClose,
}: RewriteDialogProps): ReactNode {
  const { models, store } = useServices();
  const [wish, setWish] = useState("");
  const [problem, setProblem] = useState<string>();
  // Another tab or device may type while the model writes.
  const [{ stretch, text, from, to }] = useState(() => ({
    ...{ from: passage.from, to: passage.to, text: session.text.toJSON() },
    stretch: stretchAt(session.doc, passage.from, passage.to),
  }));
  const answer = useAnswer(record.projectId ?? openChat.get()?.setup.projectId);
  const soFar = useSignal(answer.live);
  const old = text.slice(from, to);

  async function rewrite(instruction: string): Promise<void> {
    setWish(instruction);
    setProblem(undefined);
    const project = await store.read.get("projects", record.projectId ?? "");
    const model = openChat.get()?.setup.model ?? project?.model ?? (await models.defaultModel());
    if (!model) return setProblem("No model is connected yet. Connect one in Settings → Models.");
    const reply = await answer.start(passageRequest(model, { text, from, to }, instruction));
    const place = placeOf(session.doc, stretch);
    if (reply === undefined || !place) return;
    const insert = withLineEndsOf(text, passageIn(reply, old));
    if (propose(session.doc, [{ ...place, insert }]) > 0) onClose();
    else setProblem("The model left the passage as it is.");
  }

  return (
    <FormDialog
      title="Rewrite this passage"
      action="Rewrite"
      disabled={answer.running}
      onSubmit={() => rewrite(wish)}
      onClose={onClose}
    >
      <pre
        role="group"
        aria-label="Passage"
        aria-busy={answer.running}
        tabIndex={0}
        className={textStyles.code}
      >
        {answer.running && soFar
          ? soFar.slice(-SHOWN_CHARS)
          : old.length > SHOWN_CHARS
            ? `${old.slice(0, SHOWN_CHARS)}…`
            : old}
      </pre>
      <Field
        label="What should change?"
        hint="The new text is proposed, for you to accept or reject."
      >
        <input
          data-autofocus
          dir="auto"
          value={wish}
          onChange={(event) => setWish(event.target.value)}
        />
      </Field>
      <div className="row">
        {WISHES.map((label) => (
          <Button key={label} disabled={answer.running} onClick={() => attempt(rewrite(label))}>
            {label}
          </Button>
        ))}
      </div>
      <AnswerFailure failure={answer.failure} />
      {problem && <Notice tone="warning">{problem}</Notice>}
    </FormDialog>
  );
}
