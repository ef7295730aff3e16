import { Download } from "lucide-react";
import { memo, type ReactNode, useContext, useMemo, useState } from "react";
import * as z from "zod/mini";
import type { ResultView } from "../../domain";
import { fenced, type JsonObject, sameValue } from "../../lib";
import { useFeatures } from "../feature/feature";
import { Button } from "../kit/controls/button";
import { download } from "../kit/download";
import { Notice } from "../kit/layout/notice";
import panelStyles from "../kit/layout/panel.module.css";
import { CodeActionsContext } from "../markdown/code/code-actions";
import { HtmlPreview } from "../markdown/html-preview";
import { Markdown } from "../markdown/markdown";
import type { ResultViewsProps } from "./result-views";
import styles from "./results.module.css";
import { TableView } from "./table-view";

const VIEWS_AT_ONCE = 10;
const SHOWN_CHARS = 50_000;

const viewSchema: z.ZodMiniType<Exclude<ResultView, { kind: "chart" }>> = z.discriminatedUnion(
  "kind",
  [
    z.object({ kind: z.literal("markdown"), text: z.string() }),
    z.object({
      kind: z.literal("table"),
      columns: z.array(z.string()),
      rows: z.custom<unknown[][]>((rows) => Array.isArray(rows) && rows.every(Array.isArray)),
    }),

    z.object({
      kind: z.literal("image"),
      dataUrl: z.string().check(z.startsWith("data:image/")),
      alt: z.optional(z.string()),
    }),
    z.object({ kind: z.literal("html"), html: z.string() }),
    z.object({ kind: z.literal("code"), code: z.string(), language: z.optional(z.string()) }),
  ],
);

export function ViewList({ views, text }: ResultViewsProps): ReactNode {
  const [count, setCount] = useState(VIEWS_AT_ONCE);
  // A block in a result is no part of the message's text, so it cannot be edited there.
  const outer = useContext(CodeActionsContext);
  const actions = useMemo(() => ({ ...outer, edit: undefined }), [outer]);
  return (
    <CodeActionsContext value={actions}>
      <div className="stack">
        {views.slice(0, count).map((view, index) => (
          <View key={index} stored={view} text={text} />
        ))}
        {views.length > count && (
          <Button onClick={() => setCount(count + VIEWS_AT_ONCE)}>
            Show more ({views.length - count} left)
          </Button>
        )}
      </div>
    </CodeActionsContext>
  );
}

/** Compared by value, since each save of a streaming message gives its results new objects. */
const View = memo(function View({ stored, text }: { stored: JsonObject; text?: string }) {
  const features = useFeatures();
  const view = viewSchema.safeParse(stored).data;
  switch (view?.kind) {
    case "markdown":
      return <Excerpt whole={view.text} fileName="result.md" toMarkdown={(part) => part} />;
    case "code": {
      const toMarkdown = (part: string): string => fenced(part, view.language);
      return <Excerpt whole={view.code} fileName="result.txt" toMarkdown={toMarkdown} />;
    }
    case "table":
      return <TableView columns={view.columns} rows={view.rows} />;

    case "image":
      return (
        <img className={styles.image} src={view.dataUrl} alt={view.alt ?? "Image from a tool"} />
      );
    case "html":
      return <HtmlPreview html={view.html} />;
    case undefined: {
      const fallback = (
        <Notice>{text ?? "This version of Whittle cannot show this part of the result."}</Notice>
      );
      const views = features.flatMap(({ resultViews = {} }) => Object.entries(resultViews));
      const Contributed = views.find(([kind]) => kind === stored.kind)?.[1];
      return Contributed ? <Contributed view={stored} fallback={fallback} /> : fallback;
    }
  }
}, sameValue);

interface ExcerptProps {
  whole: string;
  fileName: string;
  toMarkdown: (part: string) => string;
}

/** Text that may run to megabytes: its start, and the whole of it as a download. */
function Excerpt({ whole, fileName, toMarkdown }: ExcerptProps): ReactNode {
  const start = <Markdown text={toMarkdown(whole.slice(0, SHOWN_CHARS))} />;
  if (whole.length <= SHOWN_CHARS) return start;
  return (
    <div className={panelStyles.panel}>
      <div className={styles.excerpt} role="group" aria-label="Start of the result" tabIndex={0}>
        {start}
      </div>
      <div className={panelStyles.footer}>
        <span className="grow">
          The first {SHOWN_CHARS.toLocaleString()} of {whole.length.toLocaleString()} characters
        </span>
        <Button
          variant="ghost"
          icon={Download}
          onClick={() => download(fileName, new Blob([whole]))}
        >
          Download all
        </Button>
      </div>
    </div>
  );
}
