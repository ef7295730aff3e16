import { Search as SearchIcon, SearchX } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { useLocation } from "wouter";
import { useLocationProperty } from "wouter/use-browser-location";
import type { Search } from "../../search";
import { Button } from "../kit/controls/button";
import { isComposing, isSubmitKey } from "../kit/keyboard/keys";
import { EmptyState, Notice, Spinner } from "../kit/layout/notice";
import { Page } from "../kit/layout/page";
import { useProjects } from "../kit/services";
import { RankingNote } from "./index-status";
import {
  FILTERS,
  readAddress,
  RELEVANCE,
  requestOf,
  type SearchAddress,
  searchPath,
} from "./search-address";
import { SearchFilters } from "./search-filters";
import { hitKey, SearchHit } from "./search-hit";
import styles from "./search-screen.module.css";
import { useSearch } from "./use-search";

const PAGE_HITS = 20;
/** Browsers refuse an address that is replaced too often, as a held key would do. */
const ADDRESS_DELAY_MS = 350;

const library = (search: Search): Search["library"] => search.library;
const ranked = (search: Search): Search["ranked"] => search.ranked;

export function SearchScreen(): ReactNode {
  const [address, change, publish] = useAddress();
  const projects = useProjects();
  const [shown, setShown] = useState({ address, limit: PAGE_HITS });
  const limit = shown.address === address ? shown.limit : PAGE_HITS;
  const request = useMemo(() => requestOf(address, limit, Date.now()), [address, limit]);
  const isRanked = address.by === RELEVANCE;
  const searched = useSearch(isRanked ? ranked : library, request);
  const results = searched?.result.ok ? searched.result.value : undefined;
  const current = searched?.request === request;
  const busy = !current || results?.complete === false;
  const asked = address.q.trim() !== "";
  const hits = (asked && results?.hits) || [];

  const field = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLOListElement>(null);
  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event)) return;
    const stops = [field.current, ...(list.current?.querySelectorAll("a") ?? [])];
    const position = stops.findIndex((stop) => stop === event.target);
    const toFirst = position === 0 && isSubmitKey(event);
    const step = toFirst ? 1 : { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || position < 0) return;
    event.preventDefault();
    stops[position + step]?.focus();
  }

  return (
    <Page title="Search">
      <div className="stack" onKeyDown={onKeyDown} onBlur={publish} onPointerDown={publish}>
        <search className="stack">
          <div className={styles.field}>
            <SearchIcon aria-hidden />
            <input
              ref={field}
              autoFocus
              id="search-field"
              type="search"
              aria-label="Search"
              placeholder={isRanked ? "Ask in your own words" : "Search all chats"}
              autoComplete="off"
              value={address.q}
              onChange={(event) => change({ q: event.target.value })}
            />
          </div>
          <SearchFilters
            address={address}
            projects={projects}
            models={results?.models ?? []}
            onChange={change}
          />
        </search>
        <p role="status" className={styles.status}>
          {asked &&
            results &&
            (hits.length > 0 || !busy) &&
            countOf(results.total, results.complete)}
          {asked && busy && <Spinner label="Searching" />}
        </p>
        {isRanked && <RankingNote failure={results?.failure} />}
        {searched && !searched.result.ok && (
          <Notice tone="error" actions={<Button onClick={() => change({})}>Try again</Button>}>
            {searched.result.error}
          </Notice>
        )}
        <ol ref={list} aria-label="Search results" aria-busy={busy} className={styles.hits}>
          {hits.map((hit) => (
            <SearchHit
              key={hitKey(hit)}
              hit={hit}
              project={projects.find(({ id }) => id === hit.projectId)?.name}
            />
          ))}
        </ol>
        {results && hits.length === limit && results.total > limit && (
          <ListEnd key={limit} onReach={() => setShown({ address, limit: limit + PAGE_HITS })} />
        )}
        {!asked && (
          <EmptyState icon={SearchIcon} title="Search everything">
            {isRanked
              ? "Ask a question, such as “what did we decide about the roof?”. The passages that bear most on it come first."
              : 'Titles, every branch, tool results, attachments and project files. Put words in "quotes" to find a phrase.'}
          </EmptyState>
        )}
        {asked && !busy && results?.total === 0 && (
          <EmptyState
            icon={SearchX}
            title="Nothing found"
            actions={
              !isRanked &&
              /\S\s+\S/.test(address.q) && (
                <Button onClick={() => change({ by: RELEVANCE })}>Find the most relevant</Button>
              )
            }
          >
            {FILTERS.some((name) => address[name])
              ? "Try fewer words, or clear the filters."
              : `Try ${isRanked ? "other" : "fewer or shorter"} words. What is in the trash is not searched.`}
          </EmptyState>
        )}
      </div>
    </Page>
  );
}

function countOf(total: number, complete: boolean): string {
  const noun = total === 1 ? "result" : "results";
  return `${total === 0 ? "No" : total.toLocaleString("en")} ${noun}${complete ? "" : " so far"}`;
}

type Change = (patch: Partial<SearchAddress>) => void;

/** The search as typed. The address follows it after a pause, or at once on `publish`. */
function useAddress(): [address: SearchAddress, change: Change, publish: () => void] {
  const [, navigate] = useLocation();
  // wouter's own `useSearch` decodes the text once more, which would spoil a search for "%25".
  const search = useLocationProperty(() => location.search);
  const [state, setState] = useState(() => ({
    search,
    address: readAddress(search),
    dirty: false,
  }));
  if (state.search !== search) {
    const address = readAddress(search);
    const own = searchPath(address) === searchPath(state.address);
    setState({ search, address: own ? state.address : address, dirty: false });
  }

  const publish = (): void => {
    if (state.dirty) navigate(searchPath(state.address), { replace: true });
  };
  useEffect(() => {
    if (!state.dirty) return;
    const path = searchPath(state.address);
    const timer = setTimeout(() => navigate(path, { replace: true }), ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [state, navigate]);
  const change: Change = (patch) =>
    setState({ search, address: { ...state.address, ...patch }, dirty: true });
  return [state.address, change, publish];
}

/** Calls `onReach` when it scrolls into view. */
function ListEnd({ onReach }: { onReach: () => void }): ReactNode {
  return (
    <div
      className={styles.end}
      ref={(element) => {
        const observer = new IntersectionObserver((entries) => {
          if (entries.some((entry) => entry.isIntersecting)) onReach();
        });
        if (element) observer.observe(element);
        return () => observer.disconnect();
      }}
    />
  );
}
