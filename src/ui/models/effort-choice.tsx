import type { ReactNode } from "react";
import { EFFORTS, type Params } from "../../domain";
import type { ModelInfo } from "../../providers";
import styles from "./model-picker.module.css";

type Effort = Params["reasoningEffort"];

const LABELS: Record<string, string> = {
  none: "No thinking",
  minimal: "Minimal effort",
  low: "Low effort",
  medium: "Medium effort",
  high: "High effort",
  xhigh: "Extra high effort",
  max: "Most effort",
} satisfies Record<(typeof EFFORTS)[number], string>;

interface EffortChoiceProps {
  model: ModelInfo | undefined;
  value: Effort;
  onChange: (value: Effort) => void;
}

/** The efforts that the model takes, or all where its provider does not say. Nothing for a model that does not reason. */
export function EffortChoice({ model, value, onChange }: EffortChoiceProps): ReactNode {
  if (model?.reasoning === false) return null;
  const efforts = new Set([...(model?.efforts ?? EFFORTS), ...(value ? [value] : [])]);
  return (
    <select
      aria-label="Reasoning effort"
      title="How hard the model thinks in this chat"
      className={styles.effort}
      value={value ?? ""}
      onChange={(event) => onChange((event.target.value || undefined) as Effort)}
    >
      <option value="">Default effort</option>
      {[...efforts].map((effort) => (
        <option key={effort} value={effort}>
          {LABELS[effort] ?? effort}
        </option>
      ))}
    </select>
  );
}
