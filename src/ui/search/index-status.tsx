import { type ReactNode, useMemo, useState } from "react";
import { Link } from "wouter";
import { type Failure, say } from "../../domain";
import { embeddingChoice, OFF } from "../../providers";
import type { IndexStatus, Search } from "../../search";
import { Button } from "../kit/controls/button";
import { Notice } from "../kit/layout/notice";
import { useSetting } from "../kit/services";
import { FailureNotice } from "../models/failure-notice";
import styles from "./search-screen.module.css";
import { useSearch } from "./use-search";

const index = (search: Search): Search["index"] => search.index;

interface WatchedIndex {
  /** Undefined with no embedding model, and until the first report. */
  status?: IndexStatus;
  error?: string;
  retry: () => void;
}

function useIndex(): WatchedIndex {
  const [model] = useSetting(embeddingChoice);
  const [tries, setTries] = useState(0);
  const request = useMemo(() => ({ model, tries }), [model, tries]);
  const searched = useSearch(index, request);
  const result = model !== OFF && searched?.request === request ? searched.result : undefined;
  return {
    status: result?.ok ? result.value : undefined,
    error: result?.ok === false ? result.error : undefined,
    retry: () => setTries(tries + 1),
  };
}

function Progress({ stage, fraction, passages }: IndexStatus): ReactNode {
  const [done, all] = [Math.round(fraction * passages), passages].map((count) =>
    count.toLocaleString("en"),
  );
  return (
    <label className={styles.progress}>
      {stage === "reading"
        ? "Reading your chats"
        : `Indexing by meaning: ${done} of ${all} passages`}
      <progress value={fraction} />
    </label>
  );
}

/** How far the index has come, for the settings. */
export function IndexState(): ReactNode {
  const { status, error, retry } = useIndex();
  const again = <Button onClick={retry}>Try again</Button>;
  if (error)
    return (
      <Notice tone="error" actions={again}>
        {error}
      </Notice>
    );
  if (status?.failure) return <FailureNotice failure={status.failure} actions={again} />;
  if (status?.stage !== "ready") return status && <Progress {...status} />;
  return (
    <p role="status" className="muted">
      Up to date: {status.passages.toLocaleString("en")}{" "}
      {status.passages === 1 ? "passage is" : "passages are"} indexed.
    </p>
  );
}

/** Says, above ranked results, why meaning has no part in them or only some. */
export function RankingNote({ failure }: { failure: Failure | undefined }): ReactNode {
  const { status } = useIndex();
  const cause = failure ?? status?.failure;
  if (!cause) return status && status.stage !== "ready" && <Progress {...status} />;
  return (
    <Notice tone="warning">
      {failure
        ? "These are ranked by their words alone."
        : "Some passages are ranked by their words alone."}{" "}
      {say(cause.message)} <Link href="/settings/search">Check the embedding model</Link>.
    </Notice>
  );
}
