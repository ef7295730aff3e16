import { Check, Copy } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { attempt } from "../layout/toast";
import { Button, IconButton } from "./button";

const CONFIRM_MS = 1500;

interface CopyButtonProps {
  text: string | (() => string);
  label?: string;
  /** Shows the label beside the icon. */
  worded?: boolean;
}

export function CopyButton({ text, label = "Copy", worded }: CopyButtonProps): ReactNode {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), CONFIRM_MS);
    return () => clearTimeout(timer);
  }, [copied]);

  const icon = copied ? Check : Copy;
  const copy = (): void =>
    attempt(
      navigator.clipboard
        .writeText(typeof text === "string" ? text : text())
        .then(() => setCopied(true)),
    );
  return worded ? (
    <Button icon={icon} onClick={copy}>
      {label}
    </Button>
  ) : (
    <IconButton icon={icon} label={label} onClick={copy} />
  );
}
