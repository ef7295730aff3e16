import { Download, Eye, FileText, Pencil, Play, WrapText, Wrench } from "lucide-react";
import { memo, type ReactNode, type RefObject, use } from "react";
import { type Code, codeOf } from "../../../lib/markdown";
import { consoleFor } from "../../../tools";
import { Button, IconButton } from "../../kit/controls/button";
import { CopyButton } from "../../kit/controls/copy-button";
import { download } from "../../kit/download";
import { LANGUAGES } from "../highlight/languages";
import { CodeActionsContext } from "./code-actions";
import styles from "./code-block.module.css";

export type View = "source" | "preview" | "edit";

interface ToolbarProps {
  /** A reference, so that the toolbar is not drawn again for each new line. */
  latest: RefObject<Code>;
  language: string;
  fileName?: string;
  growing: boolean;
  previewable: boolean;
  view: View;
  wrapped: boolean;
  onView: (view: View) => void;
  onWrap: (wrapped: boolean) => void;
}

export const CodeToolbar = memo(function CodeToolbar(props: ToolbarProps): ReactNode {
  const { latest, language, fileName, growing, previewable, view, wrapped, onView, onWrap } = props;
  const { run, edit, saveAsTool, openAsDocument } = growing ? {} : use(CodeActionsContext);
  const text = (): string => codeOf(latest.current);
  const extension = LANGUAGES.get(language)?.extension ?? (language === "csv" ? "csv" : "txt");
  const editing = view === "edit";
  return (
    <div className={styles.toolbar}>
      <span className="grow truncate">{fileName ?? language}</span>
      <span className={styles.rare}>
        {saveAsTool && ["js", "ts"].includes(extension) && (
          <IconButton icon={Wrench} label="Save as tool" onClick={() => saveAsTool(text())} />
        )}
        {openAsDocument && (
          <IconButton
            icon={FileText}
            label="Open as a document"
            onClick={() => openAsDocument({ code: text(), language, fileName })}
          />
        )}
        {edit && <IconButton icon={Pencil} label="Edit code" onClick={() => onView("edit")} />}
        <IconButton
          icon={WrapText}
          label="Wrap lines"
          aria-pressed={wrapped}
          onClick={() => onWrap(!wrapped)}
        />
        <IconButton
          icon={Download}
          label="Download code"
          onClick={() => download(fileName ?? `code.${extension}`, new Blob([text(), "\n"]))}
        />
      </span>
      {run && consoleFor(language) && (
        <Button
          variant="ghost"
          icon={Play}
          aria-label="Run code"
          disabled={editing}
          onClick={() => run(text(), language)}
        >
          Run
        </Button>
      )}
      {previewable && !growing && (
        <IconButton
          icon={Eye}
          label="Preview"
          disabled={editing}
          aria-pressed={view === "preview"}
          onClick={() => onView(view === "preview" ? "source" : "preview")}
        />
      )}
      <CopyButton label="Copy code" text={text} />
    </div>
  );
});
