import { Check } from "lucide-react";
import type { ReactNode } from "react";
import type { LiveAnswer, Row } from "../../chat";
import { type Message, splitModelRef } from "../../domain";
import { Button } from "../kit/controls/button";
import { AnswerRefusals } from "../models/answer-refusals";
import { useChatControls } from "../open-chat/chat-controls";
import { AnswerUsage } from "../usage/answer-usage";
import styles from "./compare-row.module.css";
import { MessageFrame } from "./message-frame";
import { MessageOutcome } from "./message-outcome";
import { MessageParts } from "./message-parts";

/** The answers that were asked for together with the row's, until the user picks one. */
export function comparedAnswers({ message, siblings }: Row): Message[] | undefined {
  const group = siblings.filter(
    ({ compareId, trashedAt }) =>
      compareId && compareId === message.compareId && trashedAt === undefined,
  );
  return group.length > 1 && !group.some(({ picked }) => picked) ? group : undefined;
}

interface CompareRowProps {
  answers: readonly Message[];
  /** The one that a message sent now would follow. */
  currentId: string;
  live: ReadonlyMap<string, LiveAnswer>;
}

export function CompareRow({ answers, currentId, live }: CompareRowProps): ReactNode {
  const { act } = useChatControls();
  return (
    <div className={styles.columns} role="group" aria-label="Compared answers">
      {answers.map((answer) => (
        <MessageFrame key={answer.id} message={answer} className={styles.column}>
          <h2 className="truncate">{splitModelRef(answer.model ?? "").modelId}</h2>
          <div className={styles.answer}>
            <MessageParts message={answer} live={live.get(answer.id)} />
            <MessageOutcome message={answer} live={live.get(answer.id)} last />
            <AnswerRefusals message={answer} />
          </div>
          <div className={styles.foot}>
            <AnswerUsage message={answer} />
            <Button
              icon={Check}
              variant={answer.id === currentId ? "primary" : "secondary"}
              onClick={() => act((turns) => turns.pick(answer))}
            >
              Go on from this one
            </Button>
          </div>
        </MessageFrame>
      ))}
    </div>
  );
}
