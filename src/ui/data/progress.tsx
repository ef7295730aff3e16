import type { ReactNode } from "react";
import { Button } from "../kit/controls/button";
import styles from "./data.module.css";

export function Progress(props: {
  label: string;
  fraction: number;
  onCancel: () => void;
}): ReactNode {
  return (
    <div className={styles.progress}>
      <label className="grow">
        {props.label}
        <progress value={props.fraction} />
      </label>
      <Button onClick={props.onCancel}>Cancel</Button>
    </div>
  );
}
