import { Sparkles } from "lucide-react";
import { type ComponentProps, type ReactNode, useState } from "react";
import { lengthProblem, type Wording } from "../../library";
import { Button } from "../kit/controls/button";
import { Field } from "../kit/controls/field";
import { lazy } from "../kit/layout/lazy";
import type { ImproveOptions } from "./improve-prompt-dialog";
import styles from "./prompts.module.css";

const ImprovePromptDialog = lazy(
  async () => (await import("./improve-prompt-dialog")).ImprovePromptDialog,
);

export interface PromptFieldProps
  extends ImproveOptions, Pick<ComponentProps<"textarea">, "placeholder" | "onFocus" | "onBlur"> {
  label: string;
  hint: ReactNode;
  error?: string;
  /** Further buttons. */
  children?: ReactNode;
  value: string;
  /** `tried` holds the rewrites of "Improve this prompt" that led to the text. */
  onChange: (text: string, tried?: readonly Wording[]) => void;
}

/** The text of a prompt, with the offer to have a model improve it. */
export function PromptField(props: PromptFieldProps): ReactNode {
  const { label, hint, error, value, onChange, ownerId, sentAs, model, children, ...textarea } =
    props;
  const [improving, setImproving] = useState(false);
  const tooLong = lengthProblem(value);
  return (
    <div className={styles.promptField}>
      <Field label={label} hint={hint} error={tooLong ?? error}>
        <textarea
          {...textarea}
          rows={6}
          dir="auto"
          value={value}
          onChange={(event) => onChange(event.target.value)}
        />
      </Field>
      <Button
        variant="ghost"
        icon={Sparkles}
        disabled={!value.trim() || tooLong !== undefined}
        onClick={() => setImproving(true)}
      >
        Improve this prompt
      </Button>
      {children && <div className={styles.below}>{children}</div>}
      {improving && (
        <ImprovePromptDialog
          {...{ ownerId, sentAs, model }}
          text={value}
          onAccept={onChange}
          onClose={() => setImproving(false)}
        />
      )}
    </div>
  );
}
