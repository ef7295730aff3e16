import type { ReactNode } from "react";
import { Link } from "wouter";
import { chatPath, splitModelRef } from "../../domain";
import type { Hit, Snippet } from "../../search";
import { dayOf } from "../chat-list/days";
import { type Feature, lookOf, useFeatures } from "../feature/feature";
import { Marked } from "./marked";
import { ROLES } from "./search-address";
import styles from "./search-screen.module.css";

export function hitKey(hit: Hit): string {
  return "table" in hit ? `${hit.table}/${hit.id}/${hit.place}` : (hit.message?.id ?? hit.chatId);
}

export function SearchHit({ hit, project }: { hit: Hit; project: string | undefined }): ReactNode {
  const { href, facts, snippet } = describe(hit, useFeatures());
  return (
    <li>
      <Link href={href} className={styles.hit}>
        <span className={styles.heading}>
          <bdi className="truncate">
            <Marked {...hit.title} />
          </bdi>
          <span className="truncate">{[project, ...facts].filter(Boolean).join(" · ")}</span>
        </span>
        {snippet && (
          <span className={styles.snippet}>
            {snippet.source && <bdi className={styles.source}>{snippet.source}</bdi>}{" "}
            <bdi>
              <Marked {...snippet} />
            </bdi>
          </span>
        )}
      </Link>
    </li>
  );
}

function describe(
  hit: Hit,
  features: readonly Feature[],
): {
  href: string;
  facts: (string | false | undefined)[];
  snippet?: Snippet;
} {
  if ("table" in hit) {
    const look = lookOf(features, hit.table);
    return { href: look?.path?.(hit.id) ?? "/", facts: [look?.foundAs], snippet: hit.snippet };
  }
  const { message } = hit;
  const model = message?.role === "assistant" && message.model;
  const author = model ? splitModelRef(model).modelId : message && ROLES[message.role];
  return {
    href: chatPath(hit.chatId, message?.id),
    facts: [hit.archived && "Archived", dayOf(hit.timeMs)],
    snippet: message && { ...message.snippet, source: message.snippet.source ?? author },
  };
}
