import type { ReactNode } from "react";
import type { Person } from "../../rooms";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { RowList } from "../kit/layout/page";
import styles from "./live.module.css";

export function PeopleList({
  people,
  onRemove,
}: {
  people: readonly Person[];
  onRemove?: (person: Person) => void;
}): ReactNode {
  return (
    <RowList label="People">
      {people.map((person) => {
        const { id, name, isHost, isSelf, isPresent } = person;
        const notes = [isSelf ? "You" : isPresent ? "Here" : "Away", ...(isHost ? ["host"] : [])];
        return (
          <li key={id}>
            <span aria-hidden className={styles.dot} data-present={isPresent} />
            <bdi className="grow truncate">{name}</bdi>
            <span className={classes(styles.note, "muted")}>{notes.join(", ")}</span>
            {onRemove && !isSelf && (
              <Button
                variant="ghost"
                aria-label={`Remove ${name}`}
                onClick={() => onRemove(person)}
              >
                Remove
              </Button>
            )}
          </li>
        );
      })}
    </RowList>
  );
}
