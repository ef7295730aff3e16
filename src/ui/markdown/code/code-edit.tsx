import { StreamLanguage } from "@codemirror/language";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Button } from "../../kit/controls/button";
import { CodeEditor, type CodeEditorHandle } from "../../kit/controls/code-editor";
import { LANGUAGES } from "../highlight/languages";
import { useOnDemand } from "../use-on-demand";
import styles from "./code-block.module.css";

interface CodeEditProps {
  code: string;
  language: string;
  onSave: (code: string) => void;
  onCancel: () => void;
}

export function CodeEdit({ code, language, onSave, onCancel }: CodeEditProps): ReactNode {
  const [draft, setDraft] = useState(code);
  const mode = useOnDemand(LANGUAGES.get(language)?.load);
  const editor = useRef<CodeEditorHandle>(null);
  useEffect(() => editor.current?.goToLine(1), [mode]);
  const save = (): void => (draft === code ? onCancel() : onSave(draft));
  return (
    <div className={styles.editing}>
      <CodeEditor
        key={mode ? "coloured" : "plain"}
        ref={editor}
        label="Code"
        value={draft}
        extensions={mode ? StreamLanguage.define(mode) : []}
        onChange={setDraft}
        onSave={save}
      />
      <div className="row">
        <Button variant="primary" onClick={save}>
          Save
        </Button>
        <Button onClick={onCancel}>Cancel</Button>
      </div>
    </div>
  );
}
