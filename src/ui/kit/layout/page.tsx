import { PanelLeft } from "lucide-react";
import { createContext, type ReactNode, useContext, useEffect } from "react";
import { classes } from "../classes";
import { IconButton } from "../controls/button";
import styles from "./page.module.css";

/** Whether the sidebar is showing, and how to change that. */
export const SidebarContext = createContext({ open: true, toggle: (): void => undefined });

/** The bar at the top of every screen. It also names the browser's tab. */
export function PageHeader({
  title,
  children,
}: {
  title: string;
  children?: ReactNode;
}): ReactNode {
  const sidebar = useContext(SidebarContext);
  useEffect(() => {
    document.title = `${title} · Whittle`;
  }, [title]);
  return (
    <header className={styles.header}>
      {!sidebar.open && (
        <IconButton icon={PanelLeft} label="Show sidebar" onClick={sidebar.toggle} />
      )}
      <h1 className="grow truncate" dir="auto">
        {title}
      </h1>
      {children}
    </header>
  );
}

interface PageProps {
  title: string;
  /** Controls for the header. */
  actions?: ReactNode;
  /** A strip between the header and the content. */
  tabs?: ReactNode;
  wide?: boolean;
  children: ReactNode;
}

/** A screen whose content scrolls in one column. */
export function Page({ title, actions, tabs, wide, children }: PageProps): ReactNode {
  return (
    <>
      <PageHeader title={title}>{actions}</PageHeader>
      {tabs}
      <div className={styles.scroller}>
        <div className={classes(styles.column, wide && styles.wide)}>{children}</div>
      </div>
    </>
  );
}

interface SectionProps {
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Section({ title, description, actions, children }: SectionProps): ReactNode {
  return (
    <section className={styles.section}>
      <div className="row">
        <div className={styles.heading}>
          <h2>{title}</h2>
          {description && <p className="muted">{description}</p>}
        </div>
        {actions}
      </div>
      {children}
    </section>
  );
}

/** A bordered list. Each child is an `<li>`, laid out as a row. */
export function RowList({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <ul aria-label={label} className={styles.list}>
      {children}
    </ul>
  );
}
