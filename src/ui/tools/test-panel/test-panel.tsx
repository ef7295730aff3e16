import { Play, Square } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ToolModule } from "../../../domain";
import { isObject, type JsonObject, parseJson } from "../../../lib";
import type { CompiledModule, Problem } from "../../../tools/compiler";
import { WrittenFiles } from "../../calls/written-files";
import { classes } from "../../kit/classes";
import { Button } from "../../kit/controls/button";
import { Choice, Field } from "../../kit/controls/field";
import { useActions } from "../../kit/keyboard/actions";
import { isSubmitKey } from "../../kit/keyboard/keys";
import { attempt } from "../../kit/layout/toast";
import { BlockedOrigins } from "../../permissions/permission-request";
import { ResultViews } from "../../results/result-views";
import { ToolOutput } from "../../results/tool-output";
import { useReveal } from "../use-reveal";
import { completedObject, formProperties } from "./form-shape";
import { ObjectFields } from "./schema-form";
import { CallingConvention, SchemaView } from "./schema-view";
import { TestOutcome } from "./test-outcome";
import styles from "./test-panel.module.css";
import { TEST_SHORTCUT, useTestRun } from "./use-test-run";

interface TestPanelProps {
  id: string;
  module: ToolModule | undefined;
  source: string;
  /** The latest text that compiled, which shapes the form. */
  compiled: CompiledModule;
  /** Reports where a run threw, or that it did not. */
  onThrown: (problem: Problem | undefined) => void;
  onGo: (line: number) => void;
}

const VIEWS = [
  { value: "form", label: "Form" },
  { value: "json", label: "JSON" },
  { value: "schema", label: "Schema" },
] as const;

/** Shows a tool's schema, and calls the tool with arguments from a form or from JSON. */
export function TestPanel({
  id,
  module,
  source,
  compiled,
  onThrown,
  onGo,
}: TestPanelProps): ReactNode {
  const [view, setView] = useState<(typeof VIEWS)[number]["value"]>("form");
  const [chosen, setChosen] = useState<string>();
  const [values, setValues] = useState<JsonObject>({});
  /** The JSON view's text, while it is ahead of the form. */
  const [typed, setTyped] = useState<string>();
  const [attachments, setAttachments] = useState<File[]>([]);
  const [tested, setTested] = useState<string>();
  const test = useTestRun();

  const { tools, asks } = compiled;
  const tool = tools.find(({ name }) => name === chosen) ?? tools[0];
  const result = tested === tool?.name ? test.result : undefined;
  const resultRef = useReveal(result);
  const properties = formProperties(tool?.parameters ?? {});
  const args = completedObject(properties, values);
  const json = (view === "json" ? typed : undefined) ?? JSON.stringify(args, null, 2);

  async function runTest(): Promise<void> {
    setTested(tool?.name);
    const name = tools.length > 1 ? tool?.name : undefined;
    const { ok, line, text } = await test.run({ moduleId: id, source, name, json, attachments });
    onThrown(ok || line === undefined ? undefined : { line, message: text, severity: "error" });
  }
  function run(): void {
    if (view === "schema") setView("form");
    if (!test.running) attempt(runTest());
  }
  useActions([tool && { label: "Run test", icon: Play, shortcut: TEST_SHORTCUT, run }]);
  if (!tool) return null;

  return (
    <section
      aria-label="Test"
      className="stack"
      onKeyDown={(event) => {
        if ((event.target as HTMLInputElement).type !== "text" || !isSubmitKey(event)) return;
        event.preventDefault();
        run();
      }}
    >
      <div className={classes("row", styles.tabs)}>
        <h2 className="grow">Test</h2>
        <Choice label="View" options={VIEWS} value={view} onChange={setView} />
      </div>
      {tools.length > 1 && (
        <Field label="Tool">
          <select
            value={tool.name}
            onChange={({ target }) => {
              setChosen(target.value);
              setTyped(undefined);
            }}
          >
            {tools.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </Field>
      )}
      <CallingConvention compiled={compiled} />
      {view === "schema" && <SchemaView tool={tool} compiled={compiled} />}
      {view === "form" && (
        <ObjectFields
          properties={properties}
          value={args}
          onChange={(next) => {
            setValues(next);
            setTyped(undefined);
          }}
        />
      )}
      {view === "json" && (
        <textarea
          aria-label="Arguments as JSON"
          rows={5}
          spellCheck={false}
          autoCapitalize="none"
          className={styles.json}
          value={json}
          onChange={({ target }) => {
            const parsed = parseJson(target.value);
            setTyped(target.value);
            if (isObject(parsed)) setValues(parsed);
          }}
        />
      )}
      <div hidden={view === "schema"} className="stack">
        {asks.files && (
          <Field label="Files to test with">
            <input
              type="file"
              multiple
              onChange={({ target }) => setAttachments([...(target.files ?? [])])}
            />
          </Field>
        )}
        <div className="row">
          <Button icon={test.running ? Square : Play} onClick={test.running ? test.stop : run}>
            {test.running ? "Stop test" : "Run test"}
          </Button>
          <TestOutcome running={test.running} result={result} />
          {result?.line !== undefined && (
            <Button variant="ghost" onClick={() => onGo(result.line ?? 1)}>
              Go to line {result.line}
            </Button>
          )}
        </div>
        {result && (
          <div
            ref={resultRef}
            role="group"
            aria-label="Test result"
            className={classes("stack", styles.result)}
          >
            <BlockedOrigins
              module={module}
              asks={asks}
              grants={module?.grants}
              origins={result.blockedOrigins}
            />
            {result.views && <ResultViews views={result.views} />}
            {result.files && <WrittenFiles files={result.files} />}
            <ToolOutput result={result} />
          </div>
        )}
      </div>
    </section>
  );
}
