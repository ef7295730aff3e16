import { type ReactNode, useMemo } from "react";
import { type CallPart } from "../../domain";
import { isObject, type JsonObject, parseJson, parseObject } from "../../lib";
import { append, EMPTY, type Sequence } from "../../lib/markdown";
import { languageOfConsole } from "../../tools";
import { CodeLines } from "../markdown/code/code-lines";
import styles from "./tool-call-card.module.css";

const SUMMARY_CHARS = 160;

/** The arguments on one line, for a folded call. */
export function argumentSummary(json: string): string {
  const args = parseObject(json);
  if (isObject(args) && typeof args.code === "string")
    return args.code.slice(0, SUMMARY_CHARS).replace(/\s+/g, " ");
  const line = isObject(args)
    ? Object.entries(args)
        .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
        .join(", ")
    : json;
  return line.slice(0, SUMMARY_CHARS).replaceAll("\\n", " ");
}

/** The arguments, also of a call that is still being written if it stops within a string. */
function argumentsOf({ args, state }: CallPart): unknown {
  return (
    parseObject(args) ??
    (state === "streaming" ? parseJson(`${args.replace(/\\(u\w{0,3})?$/, "")}"}`) : undefined)
  );
}

/** Each argument by name, and code highlighted. JSON that cannot be read is shown as it is. */
export function CallArguments({ call }: { call: CallPart }): ReactNode {
  const args = argumentsOf(call);
  if (!isObject(args)) return <pre className={styles.raw}>{call.args}</pre>;
  const isModule = call.name === "save_tool";
  const { [isModule ? "source" : "code"]: code, ...others } = args;
  if (typeof code !== "string") return <ArgumentList args={args} />;
  const language =
    (isModule ? "typescript" : languageOfConsole(call.name)) ??
    (typeof args.language === "string" ? args.language : "");
  return (
    <>
      <pre dir="ltr" role="group" aria-label="Code" tabIndex={0} className={styles.code}>
        <CodeText code={code} language={language.toLowerCase()} />
      </pre>
      {Object.keys(others).length > 0 && <ArgumentList args={others} />}
    </>
  );
}

function CodeText({ code, language }: { code: string; language: string }): ReactNode {
  const lines = useMemo(
    () =>
      (code.match(/[^\n]*\n|[^\n]+/g) ?? []).reduce<Sequence<string>>(
        (all, line) => append(all, line),
        EMPTY,
      ),
    [code],
  );
  // The highlighter remembers each line by its place, so a line that grows needs a new one.
  return (
    <code>
      <CodeLines key={code.length} lines={lines} language={language} />
    </code>
  );
}

function ArgumentList({ args }: { args: JsonObject }): ReactNode {
  const entries = Object.entries(args);
  if (entries.length === 0) return <p className="muted">No arguments</p>;
  return (
    <dl className={styles.arguments} tabIndex={0} aria-label="Arguments">
      {entries.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{typeof value === "string" && value ? value : JSON.stringify(value, null, 2)}</dd>
        </div>
      ))}
    </dl>
  );
}
