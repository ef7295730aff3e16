import { X } from "lucide-react";
import { type ReactNode, useId } from "react";
import { classes } from "../classes";
import { IconButton } from "../controls/button";
import styles from "./dialog.module.css";
import { useModal } from "./use-modal";

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ReactNode;
  /** The buttons at the foot. */
  actions?: ReactNode;
  wide?: boolean;
  /** No header or padding, for palettes and pickers. The title still names the dialog. */
  bare?: boolean;
}

/** A modal dialog, open for as long as it is rendered. An element with `data-autofocus` takes the focus. */
export function Dialog({ title, onClose, children, actions, wide, bare }: DialogProps): ReactNode {
  const ref = useModal();
  const titleId = useId();

  return (
    <dialog
      ref={ref}
      aria-labelledby={titleId}
      className={classes(styles.dialog, wide && styles.wide, bare && styles.bare)}
      onCancel={(event) => {
        // A file input's own cancel event bubbles up to here.
        if (event.target !== event.currentTarget) return;
        event.preventDefault();
        onClose();
      }}
      onMouseDown={(event) => {
        if (event.target === event.currentTarget) onClose();
      }}
    >
      <div className={bare ? "visually-hidden" : styles.header}>
        <h2 id={titleId}>{title}</h2>
        {!bare && <IconButton icon={X} label="Close" onClick={onClose} />}
      </div>
      {bare ? children : <div className={styles.body}>{children}</div>}
      {actions && <div className={styles.actions}>{actions}</div>}
    </dialog>
  );
}
