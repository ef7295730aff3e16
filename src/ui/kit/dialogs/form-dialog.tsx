import { type ReactNode, useId } from "react";
import { classes } from "../classes";
import { Button } from "../controls/button";
import { Form } from "../controls/form";
import { useTask } from "../use-task";
import { Dialog } from "./dialog";
import styles from "./dialog.module.css";

interface FormDialogProps {
  title: string;
  /** The label of the button that submits. */
  action: string;
  /** Closing is left to this. While its promise is pending, the form cannot be submitted again. */
  onSubmit: () => unknown;
  onClose: () => void;
  disabled?: boolean;
  /** Whether submitting destroys something. */
  danger?: boolean;
  /** Further buttons, which stand apart from Cancel and the action. */
  aside?: ReactNode;
  wide?: boolean;
  children: ReactNode;
}

/** A dialog with fields, Cancel and one action. If that fails, it stays open with what was typed. */
export function FormDialog(props: FormDialogProps): ReactNode {
  const formId = useId();
  const [busy, start] = useTask();
  const actions = (
    <>
      {props.aside && <div className={classes("row", styles.aside)}>{props.aside}</div>}
      <Button onClick={props.onClose}>Cancel</Button>
      <Button
        type="submit"
        form={formId}
        variant={props.danger ? "danger" : "primary"}
        disabled={props.disabled || busy}
      >
        {props.action}
      </Button>
    </>
  );
  return (
    <Dialog title={props.title} wide={props.wide} onClose={props.onClose} actions={actions}>
      <Form id={formId} onSubmit={() => start(props.onSubmit)}>
        {props.children}
      </Form>
    </Dialog>
  );
}
