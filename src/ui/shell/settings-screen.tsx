import { ChevronRight, SearchX } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { Link, Redirect, useLocation } from "wouter";
import { fold, rank } from "../../search";
import { SETTINGS_GROUPS, type SettingsPage, useFeatures } from "../feature/feature";
import { EmptyState } from "../kit/layout/notice";
import { Page, RowList } from "../kit/layout/page";
import styles from "./settings-screen.module.css";

const pathOf = ({ id }: SettingsPage): string => `/settings/${id}`;

/** The groups as tabs, the open group's pages below them, and a search over all pages. */
export function SettingsScreen({ tab }: { tab: string | undefined }): ReactNode {
  const [, navigate] = useLocation();
  const [query, setQuery] = useState("");
  const all = useFeatures().flatMap(({ settings }) => settings ?? []);
  const pages = SETTINGS_GROUPS.flatMap((name) => all.filter(({ group }) => group === name));
  const page = pages.find(({ id }) => id === tab);
  if (!page) return <Redirect to={`/settings/${pages[0]?.id ?? ""}`} replace />;

  const firsts = pages.filter(({ group }, index) => group !== pages[index - 1]?.group);
  const siblings = pages.filter(({ group }) => group === page.group);
  const found = query.trim()
    ? rank(pages, query, ({ label, keywords, group }) => fold(`${label} ${keywords} ${group}`))
    : undefined;
  const clear = (): void => setQuery("");

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key !== "Enter" || !found?.[0]) return;
    navigate(pathOf(found[0]));
    clear();
  }
  const search = (
    <input
      type="search"
      aria-label="Search settings"
      placeholder="Search"
      className={styles.search}
      value={query}
      onChange={(event) => setQuery(event.target.value)}
      onKeyDown={onKeyDown}
    />
  );
  const tabs = (
    <nav aria-label="Settings" className={styles.tabs}>
      {firsts.map((first) => (
        <Link
          key={first.group}
          href={pathOf(first)}
          aria-current={!found && first.group === page.group ? "true" : undefined}
          ref={first.group === page.group ? reveal : undefined}
          onClick={clear}
        >
          {first.group}
        </Link>
      ))}
    </nav>
  );
  return (
    <Page title="Settings" actions={search} tabs={tabs}>
      {found && <Found pages={found} query={query} onOpen={clear} />}
      {/* Hidden and not removed, so that a search costs nothing that was typed on the page. */}
      <div className={found ? styles.away : styles.page}>
        {siblings.length > 1 && (
          <nav aria-label={`${page.group} settings`} className={styles.pages}>
            {siblings.map((sibling) => (
              <Link
                key={sibling.id}
                href={pathOf(sibling)}
                aria-current={sibling === page ? "page" : undefined}
              >
                {sibling.label}
              </Link>
            ))}
          </nav>
        )}
        <page.Content />
      </div>
    </Page>
  );
}

interface FoundProps {
  pages: readonly SettingsPage[];
  query: string;
  onOpen: () => void;
}

function Found({ pages, query, onOpen }: FoundProps): ReactNode {
  if (pages.length === 0)
    return (
      <EmptyState icon={SearchX} title={`No setting matches “${query.trim()}”`}>
        Try fewer words, or open a group above.
      </EmptyState>
    );
  return (
    <RowList label="Settings found">
      {pages.map((page) => (
        <li key={page.id}>
          <Link href={pathOf(page)} className={styles.found} onClick={onOpen}>
            <span className="grow">
              <strong>{page.label}</strong>
              <span className="muted">{page.keywords}</span>
            </span>
            <ChevronRight aria-hidden />
          </Link>
        </li>
      ))}
    </RowList>
  );
}

function reveal(link: HTMLAnchorElement | null): void {
  link?.scrollIntoView({ block: "nearest", inline: "center" });
}
