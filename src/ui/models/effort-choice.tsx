import { Brain } from "lucide-react";
import type { ReactNode } from "react";
import { EFFORTS, type Params } from "../../domain";
import type { ModelInfo } from "../../providers";
import { MenuButton } from "../kit/controls/menu";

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
  const wordsOf = (effort: string | undefined): string =>
    effort ? (LABELS[effort] ?? effort) : "Default effort";
  const items = [undefined, ...(model?.efforts ?? EFFORTS)].map((effort) => ({
    label: wordsOf(effort),
    hint: effort === value ? "In use" : undefined,
    run: () => onChange(effort as Effort),
  }));
  return (
    <MenuButton
      label="Reasoning effort in this chat"
      icon={Brain}
      words={wordsOf(value)}
      items={items}
    />
  );
}
