import { type ReactNode, useState } from "react";
import { type Prompt, variablesOf } from "../../domain";
import { lazy } from "../kit/layout/lazy";

const VariablesDialog = lazy(async () => (await import("./variables-dialog")).VariablesDialog);

/** `fill` hands a prompt on to `onFilled`: at once, or when `dialog` has asked for its variables. */
export function useFilled(onFilled: (prompt: Prompt) => void): {
  fill: (prompt: Prompt) => void;
  dialog: ReactNode;
} {
  const [asking, setAsking] = useState<Prompt>();
  return {
    fill: (prompt) => (variablesOf(prompt.text).length > 0 ? setAsking(prompt) : onFilled(prompt)),
    dialog: asking && (
      <VariablesDialog
        prompt={asking}
        onFilled={(text) => onFilled({ ...asking, text })}
        onClose={() => setAsking(undefined)}
      />
    ),
  };
}
