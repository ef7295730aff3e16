import type { ReactNode } from "react";
import { Link, Redirect } from "wouter";
import { useFeatures } from "../feature/feature";
import { Page } from "../kit/layout/page";
import styles from "./settings-screen.module.css";

export function SettingsScreen({ tab }: { tab: string | undefined }): ReactNode {
  const pages = useFeatures().flatMap(({ settings }) => settings ?? []);
  const Content = pages.find(({ id }) => id === tab)?.Content;
  if (!Content) return <Redirect to={`/settings/${pages[0]?.id ?? ""}`} replace />;
  const tabs = (
    <nav aria-label="Settings" className={styles.tabs}>
      {pages.map(({ id, label }) => (
        <Link
          key={id}
          href={`/settings/${id}`}
          aria-current={id === tab ? "page" : undefined}
          ref={id === tab ? reveal : undefined}
        >
          {label}
        </Link>
      ))}
    </nav>
  );
  return (
    <Page title="Settings" tabs={tabs}>
      <Content />
    </Page>
  );
}

function reveal(link: HTMLAnchorElement | null): void {
  link?.scrollIntoView({ block: "nearest", inline: "center" });
}
