import { QrCode as QrIcon } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../kit/controls/button";
import { CopyButton } from "../kit/controls/copy-button";
import { Field } from "../kit/controls/field";
import { QrCode } from "../kit/controls/qr-code";
import styles from "./live.module.css";

interface LinkFieldProps {
  label: string;
  noun: string;
  link: string;
  hint: string;
  error?: string;
  /** Further buttons. */
  children?: ReactNode;
}

/** A link that is short enough for a QR code, with the ways to pass it on. */
export function LinkField({ label, noun, link, hint, error, children }: LinkFieldProps): ReactNode {
  const [hasCode, setHasCode] = useState(false);
  return (
    <div className="stack">
      <Field {...{ label, hint, error }}>
        <input readOnly value={link} onFocus={(event) => event.target.select()} />
      </Field>
      <div className="row">
        <CopyButton worded label={`Copy ${noun}`} text={link} />
        <Button
          icon={QrIcon}
          aria-label={`QR code for the ${noun}`}
          aria-pressed={hasCode}
          onClick={() => setHasCode(!hasCode)}
        >
          QR code
        </Button>
        {children}
      </div>
      {hasCode && (
        <div ref={reveal} className={styles.code}>
          <QrCode text={link} label={`QR code of the ${noun}`} />
        </div>
      )}
    </div>
  );
}

export function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}
