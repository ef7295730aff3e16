import type { ReactNode } from "react";
import { type Source, wordsFor } from "../../../domain";
import { SourceLink } from "./source-link";
import styles from "./sources.module.css";

export function SourceList({
  label,
  sources,
}: {
  label: string;
  sources: readonly Source[];
}): ReactNode {
  return (
    <ol aria-label={label} className={styles.list}>
      {sources.map((source, index) => {
        const { name, place } = wordsFor(source);
        return (
          <li key={index}>
            <SourceLink source={source} className={styles.entry} title={source.passage ?? name}>
              <span aria-hidden className={styles.number}>
                {index + 1}
              </span>
              <bdi className={styles.name}>{name}</bdi>{" "}
              {place && <bdi className={styles.place}>{place}</bdi>}
            </SourceLink>
          </li>
        );
      })}
    </ol>
  );
}

/** The list that follows an answer. */
export function Sources({ sources }: { sources: readonly Source[] }): ReactNode {
  if (sources.length === 0) return null;
  return (
    <div className={styles.sources}>
      <span aria-hidden>Sources</span>
      <SourceList label="Sources" sources={sources} />
    </div>
  );
}
