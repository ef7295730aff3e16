import type { ReactNode } from "react";
import { isComposing } from "../keyboard/keys";

interface FormProps {
  /** For a submit button that stands outside the form. */
  id?: string;
  onSubmit: () => void;
  children: ReactNode;
}

/** A stack of fields that Enter submits, except the Enter that ends an IME composition. */
export function Form({ id, onSubmit, children }: FormProps): ReactNode {
  return (
    <form
      id={id}
      className="stack"
      noValidate
      onKeyDown={(event) => {
        if (event.key === "Enter" && isComposing(event)) event.preventDefault();
      }}
      onSubmit={(event) => {
        event.preventDefault();
        // React would carry the event on to a form that this one's dialog was opened from.
        event.stopPropagation();
        onSubmit();
      }}
    >
      {children}
    </form>
  );
}
