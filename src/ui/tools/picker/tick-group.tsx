import { ChevronRight } from "lucide-react";
import { type ReactNode, useId, useState } from "react";
import { classes } from "../../kit/classes";
import { Button } from "../../kit/controls/button";
import textStyles from "../../kit/text.module.css";
import styles from "./picker.module.css";

interface TickGroupProps {
  title: string;
  count: number;
  ticked: number;
  /** Whether it is folded until the user says otherwise. */
  startsFolded: boolean;
  onTickAll: (on: boolean) => void;
  /** Not called while it is folded. */
  children: () => ReactNode;
}

/** Rows that fold under a heading, and can all be ticked at once. */
export function TickGroup(props: TickGroupProps): ReactNode {
  const { title, count, ticked, startsFolded, onTickAll, children } = props;
  const id = useId();
  const [chosen, setChosen] = useState<{ isOpen: boolean; over: boolean }>();
  // A search unfolds what the user had folded.
  const isOpen = chosen?.over === startsFolded ? chosen.isOpen : !startsFolded;
  return (
    <div>
      <div className={styles.heading}>
        <h3>
          <button
            type="button"
            aria-expanded={isOpen}
            onClick={() => setChosen({ isOpen: !isOpen, over: startsFolded })}
          >
            <ChevronRight aria-hidden />
            <span id={id} className="truncate">
              {title}
            </span>
            <span className={styles.count}>
              {ticked} of {count}
            </span>
          </button>
        </h3>
        {count > 1 && (
          <Button variant="ghost" aria-describedby={id} onClick={() => onTickAll(ticked < count)}>
            {ticked < count ? "Tick all" : "Untick all"}
          </Button>
        )}
      </div>
      {isOpen && children()}
    </div>
  );
}

interface TickProps {
  name: string;
  description: string;
  /** A few words each, after the name. */
  badges?: readonly string[];
  checked: boolean;
  disabled?: boolean;
  onChange: (on: boolean) => void;
}

/** A checkbox with a name and a line about it. */
export function Tick({ name, description, badges = [], onChange, ...state }: TickProps): ReactNode {
  const id = useId();
  return (
    <label title={description}>
      <input
        type="checkbox"
        aria-label={name}
        aria-describedby={`${id}-badges ${id}`}
        {...state}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span className={styles.name}>
        <span className={classes(textStyles.name, "truncate")}>{name}</span>
        <span id={`${id}-badges`}>
          {badges.map((badge) => (
            <span key={badge} className={textStyles.badge}>
              {badge}
            </span>
          ))}
        </span>
      </span>
      <span id={id} className="muted truncate">
        {description}
      </span>
    </label>
  );
}
