import { yaml } from "@codemirror/lang-yaml";
import { Plus } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { Link } from "wouter";
import {
  joinYaml,
  readHandlers,
  type Reading,
  secretNames,
  storedSecretNames,
} from "../../handlers";
import { Button } from "../kit/controls/button";
import { CodeEditor, type CodeEditorHandle } from "../kit/controls/code-editor";
import { Notice } from "../kit/layout/notice";
import { Section } from "../kit/layout/page";
import { attempt, showUndo } from "../kit/layout/toast";
import { useLive, useServices } from "../kit/services";
import { EarlierVersions } from "../versions/earlier-versions";
import styles from "./handlers.module.css";
import { YamlProblemList } from "./problem-list";
import type { HandlerText } from "./use-handler-text";

const LANGUAGE = yaml();

const TEMPLATE = String.raw`handler_url: http://localhost:8787
method: POST
match: ^/shout\s
`;

export function HandlerEditor({
  setIds,
  text,
  reading,
}: {
  setIds: readonly string[];
  text: HandlerText;
  reading: Reading;
}): ReactNode {
  const editor = useRef<CodeEditorHandle>(null);
  const [lastSave, setLastSave] = useState<{ yaml: string; refused: boolean }>();
  const outcome = lastSave?.yaml === text.value ? lastSave : undefined;

  async function save(): Promise<void> {
    // `reading` may lag behind the last keystroke.
    const error = readHandlers(text.value).problems.find(({ severity }) => severity === "error");
    if (error) editor.current?.goToLine(error.line);
    else await text.save();
    setLastSave({ yaml: text.value, refused: error !== undefined });
  }

  function discard(): void {
    const { value, edit } = text;
    text.discard();
    showUndo("Discarded your changes", () => Promise.resolve(edit(value)));
  }

  let status = "";
  if (outcome?.refused) status = "Fix the errors before saving";
  else if (text.unsaved) status = "You have changes to save";
  else if (outcome) status = "Saved";

  return (
    <Section
      title="Web handlers"
      description="A message that matches a handler goes to its address in place of the model, and the reply joins the chat. The first match wins."
    >
      {text.outdated && (
        <Notice tone="warning">
          Your saved handlers have changed since you began these edits. Saving replaces them;
          Discard shows them.
        </Notice>
      )}
      <div className={styles.editor}>
        <CodeEditor
          ref={editor}
          label="Web handlers"
          value={text.value}
          onChange={text.edit}
          extensions={LANGUAGE}
          problems={reading.problems}
          onSave={() => attempt(save())}
        />
      </div>
      <div className={styles.bar}>
        <Button
          variant="ghost"
          icon={Plus}
          onClick={() => text.edit(joinYaml(text.value, TEMPLATE))}
        >
          Add a handler
        </Button>
        <EarlierVersions ownerIds={setIds} current={text.value} onRestore={text.edit} />
        <div className="row">
          <span role="status" className="muted">
            {status}
          </span>
          {text.unsaved && <Button onClick={discard}>Discard</Button>}
          <Button variant="primary" onClick={() => attempt(save())}>
            Save
          </Button>
        </div>
      </div>
      <YamlProblemList
        problems={reading.problems}
        onGoTo={(line) => editor.current?.goToLine(line)}
      />
      <MissingSecrets names={reading.handlers.flatMap(secretNames)} />
    </Section>
  );
}

function MissingSecrets({ names }: { names: string[] }): ReactNode {
  const { store } = useServices();
  const stored = useLive(() => storedSecretNames(store.vault), [store]);
  const missing = stored ? [...new Set(names)].filter((name) => !stored.includes(name)) : [];
  return missing.map((name) => (
    <Notice key={name} tone="warning">
      The secret <code>{name}</code> is not set.{" "}
      <Link href={`/settings/secrets?name=${name}`}>Set {name}</Link>
    </Notice>
  ));
}
