import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Link } from "wouter";
import { classes } from "../classes";
import styles from "./button.module.css";

interface Look {
  variant?: "primary" | "secondary" | "ghost" | "danger";
  icon?: LucideIcon;
  /** Whether each click of a double click counts. By default it does for icon buttons alone. */
  repeats?: boolean;
}

export function Button({
  variant = "secondary",
  icon: Icon,
  repeats,
  className,
  children,
  onClick,
  ...rest
}: Look & ComponentProps<"button">): ReactNode {
  return (
    <button
      type="button"
      className={classes(styles.button, styles[variant], className)}
      onClick={(event) => (repeats || event.detail < 2) && onClick?.(event)}
      {...rest}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

/** A button that shows only its icon. `label` is its name and its tooltip. */
export function IconButton({
  label,
  className,
  ...rest
}: Look & { icon: LucideIcon; label: string } & ComponentProps<"button">): ReactNode {
  return (
    <Button
      variant="ghost"
      repeats
      aria-label={label}
      title={label}
      className={classes(styles.square, className)}
      {...rest}
    />
  );
}

/** A link within the app that looks like a button. */
export function LinkButton({
  variant = "secondary",
  icon: Icon,
  href,
  title,
  children,
}: Look & { href: string; title?: string; children: ReactNode }): ReactNode {
  return (
    <Link href={href} title={title} className={classes(styles.button, styles[variant])}>
      {Icon && <Icon aria-hidden />}
      {children}
    </Link>
  );
}
