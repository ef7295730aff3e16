import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { classes } from "../classes";
import styles from "./notice.module.css";

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };

interface NoticeProps {
  tone?: keyof typeof ICONS;
  children: ReactNode;
  actions?: ReactNode;
}

/** A message in the flow of the page. An error has the role `alert`. */
export function Notice({ tone = "info", children, actions }: NoticeProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div
      role={tone === "error" ? "alert" : undefined}
      className={classes(styles.notice, styles[tone])}
    >
      <Icon aria-hidden />
      <div className={styles.words}>
        <div>{children}</div>
        {actions && <div className="row">{actions}</div>}
      </div>
    </div>
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  /** What to do next. */
  children?: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ icon: Icon, title, children, actions }: EmptyStateProps): ReactNode {
  return (
    <div className={styles.empty}>
      <Icon aria-hidden />
      <h2>{title}</h2>
      {children && <p>{children}</p>}
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

/** Shows after a moment, so that a quick load does not flash. */
export function Spinner({ label = "Loading" }: { label?: string }): ReactNode {
  return <span role="img" aria-label={label} className={styles.spinner} />;
}
