import type { ReactNode } from "react";
import type { JsonObject } from "../../../lib";
import { Button } from "../../kit/controls/button";
import { Notice } from "../../kit/layout/notice";
import { focusComposerUnlessTouch } from "../../open-chat/focus";

interface HookQuestionProps {
  question: JsonObject;
  onAnswer: (answer: JsonObject) => void;
}

const CHOICES = { retry: "Retry", without: "Run without it", skip: "Skip" };

/** On a call whose `beforeCall` hook failed. */
export function HookQuestion({ question, onAnswer }: HookQuestionProps): ReactNode {
  const actions = Object.entries(CHOICES).map(([choice, label]) => (
    <Button
      key={choice}
      onClick={() => {
        onAnswer({ choice });
        focusComposerUnlessTouch();
      }}
    >
      {label}
    </Button>
  ));
  return (
    <Notice tone="error" actions={actions}>
      <strong>Not run, because the hook “{String(question.title)}” failed.</strong>
      <p>{String(question.cause)}</p>
    </Notice>
  );
}
