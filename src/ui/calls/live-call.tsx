import { type ReactNode, useSyncExternalStore } from "react";
import { callKey, type LiveCall } from "../../chat";
import { useFeatures } from "../feature/feature";
import { useServices } from "../kit/services";
import styles from "./tool-call-card.module.css";

/** What a call that runs in this tab is telling or asking the user. */
export function useLiveCall(messageId: string, callId: string): LiveCall | undefined {
  const { calls } = useServices().activity;
  return useSyncExternalStore(calls.subscribe, () => calls.get().get(callKey(messageId, callId)));
}

export function LiveCallView({ progress, asking }: LiveCall): ReactNode {
  const features = useFeatures();
  if (asking) {
    const offered = features.flatMap(({ questions = {} }) => Object.entries(questions));
    const Question = offered.find(([kind]) => kind === asking.question.kind)?.[1];
    return Question && <Question question={asking.question} onAnswer={asking.answer} />;
  }
  return (
    progress && (
      <label className={styles.progress}>
        {progress.text}
        <progress value={progress.fraction} />
      </label>
    )
  );
}
