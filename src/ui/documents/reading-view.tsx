import type { ReactNode } from "react";
import { asMarkdown } from "../../library";
import { classes } from "../kit/classes";
import { HtmlPreview } from "../markdown/html-preview";
import { Markdown } from "../markdown/markdown";
import styles from "./documents.module.css";

const isPage = (language: string | undefined): boolean => language === "html" || language === "svg";

/** Whether the document has a look other than its source. */
export function hasReadingView(language: string | undefined): boolean {
  return language === undefined || language === "mermaid" || isPage(language);
}

export function ReadingView({
  text,
  language,
}: {
  text: string;
  language: string | undefined;
}): ReactNode {
  return (
    <div
      role="group"
      aria-label="Reading view"
      tabIndex={0}
      className={classes(styles.reading, isPage(language) && styles.page)}
    >
      {!text.trim() ? (
        <p className="muted">There is nothing to read yet.</p>
      ) : isPage(language) ? (
        <HtmlPreview html={text} />
      ) : (
        <Markdown text={asMarkdown(text, language)} />
      )}
    </div>
  );
}
