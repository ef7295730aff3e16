import type { ReactNode } from "react";
import type { ToolSpec } from "../../../domain";
import { classes } from "../../kit/classes";
import { Switch } from "../../kit/controls/field";
import textStyles from "../../kit/text.module.css";
import styles from "./editor.module.css";

/** A module may export thousands of functions, and the cards are drawn again as the user types. */
const MOST_CARDS = 100;

interface ToolCardsProps {
  tools: readonly ToolSpec[];
  /** They were read from an earlier text, and may be gone by now. */
  stale: boolean;
  autoRun: (name: string) => boolean;
  onAutoRun: (name: string, on: boolean) => void;
}

/** Each tool's name and description, as read from the source, with its flag. */
export function ToolCards({ tools, stale, autoRun, onAutoRun }: ToolCardsProps): ReactNode {
  return (
    <fieldset disabled={stale} className={classes("stack", styles.cards)}>
      {tools.slice(0, MOST_CARDS).map(({ name, description }) => (
        <div key={name} role="group" aria-label={name} className={styles.card}>
          <div className={textStyles.name}>{name}</div>
          <p className={classes("muted", textStyles.words)}>{description || "No description"}</p>
          <Switch
            label="Run automatically"
            checked={autoRun(name)}
            onChange={(on) => onAutoRun(name, on)}
          />
        </div>
      ))}
      {tools.length > MOST_CARDS && (
        <p className="muted">{tools.length - MOST_CARDS} more are in the tool picker.</p>
      )}
    </fieldset>
  );
}
