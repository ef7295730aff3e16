import {
  createContext,
  type ReactNode,
  type RefObject,
  use,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { type Code, codeOf, fileNameOf, languageOf, replaceCode } from "../../../lib/markdown";
import { classes } from "../../kit/classes";
import { ErrorBoundary } from "../../kit/layout/error-boundary";
import { lazy } from "../../kit/layout/lazy";
import { Notice } from "../../kit/layout/notice";
import { Diagram } from "../diagram";
import { CodeActionsContext } from "./code-actions";
import styles from "./code-block.module.css";
import { CodeLines } from "./code-lines";
import { CodeToolbar, type View } from "./code-toolbar";

const CodeEdit = lazy(async () => (await import("./code-edit")).CodeEdit);
const HtmlPreview = lazy(async () => (await import("../html-preview")).HtmlPreview);

/** The whole Markdown text, read only when an edit is saved. */
export const SourceContext = createContext<RefObject<string>>({ current: "" });

type Picture = "diagram" | "svg" | "html";

function pictureOf(code: Code, language: string): Picture | undefined {
  if (language === "mermaid") return "diagram";
  if (language === "html" || language === "svg") return language;
  const start = (code.lines.full[0] ?? code.lines.open).items.slice(0, 2);
  return language === "xml" && start.some((line) => line.startsWith("<svg")) ? "svg" : undefined;
}

export function CodeBlock({ code, growing }: { code: Code; growing: boolean }): ReactNode {
  const { edit } = use(CodeActionsContext);
  const markdown = use(SourceContext);
  const frame = useRef<HTMLDivElement>(null);
  const latest = useRef(code);
  useLayoutEffect(() => {
    latest.current = code;
  });
  const [chosen, setChosen] = useState<View>();
  const [wrapped, setWrapped] = useState(false);
  const language = languageOf(code);
  const picture = pictureOf(code, language);
  const view = growing ? "source" : (chosen ?? (picture === "diagram" ? "preview" : "source"));

  function stopEditing(): void {
    setChosen(undefined);
    frame.current?.querySelector<HTMLElement>('[aria-label="Edit code"]')?.focus();
  }

  const source = (
    <pre tabIndex={0} className={classes(styles.source, wrapped && styles.wrapped)}>
      <code>
        <CodeLines lines={code.lines} language={language} />
      </code>
    </pre>
  );
  const unavailable = (): ReactNode => (
    <>
      <Notice tone="error">
        This view could not be loaded. Check the connection and try again.
      </Notice>
      {source}
    </>
  );
  return (
    <div ref={frame} dir="ltr" className={styles.block}>
      <CodeToolbar
        latest={latest}
        language={language}
        fileName={fileNameOf(code)}
        growing={growing}
        previewable={picture !== undefined}
        view={view}
        wrapped={wrapped}
        onView={setChosen}
        onWrap={setWrapped}
      />
      <ErrorBoundary fallback={unavailable} resetKey={view}>
        {view === "edit" ? (
          <CodeEdit
            code={codeOf(code)}
            language={language}
            onCancel={stopEditing}
            onSave={(content) => {
              stopEditing();
              edit?.(replaceCode(markdown.current, code, content));
            }}
          />
        ) : view === "source" || !picture ? (
          source
        ) : picture === "diagram" ? (
          <Diagram definition={codeOf(code)} fallback={source} />
        ) : (
          <div className={styles.preview}>
            <HtmlPreview html={codeOf(code)} />
          </div>
        )}
      </ErrorBoundary>
    </div>
  );
}
