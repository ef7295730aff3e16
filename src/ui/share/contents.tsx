import type { ReactNode } from "react";
import { BUILTIN_OWNER, callsOf, filesOf, splitToolRef } from "../../domain";
import { type Choices, EVERYTHING, narrow, type Share } from "../../exchange/share";
import { counted, formatBytes, listed } from "../../lib";
import { Choice, Switch } from "../kit/controls/field";
import { toolNames } from "./share-names";
import styles from "./share.module.css";

const EXCERPT_CHARS = 90;

interface ContentsProps {
  /** All that could be included. */
  whole: Share;
  choices: Choices;
  onChange: (choices: Choices) => void;
  /** A transcript has one branch and no tool source. */
  transcript?: boolean;
}

/** Lists what a share or export holds, with a switch for each part that can be left out. */
export function Contents({ whole, choices, onChange, transcript }: ContentsProps): ReactNode {
  const allBranches = choices.allBranches && !transcript;
  const offered = narrow(whole, { ...EVERYTHING, allBranches });
  const branchLength = narrow(whole, { ...EVERYTHING, allBranches: false }).messages.length;
  const parts = offered.messages.flatMap((message) => message.parts);

  const fileNames = [
    ...new Set(
      [...filesOf(parts), ...callsOf(parts).flatMap(({ result }) => result?.files ?? [])].map(
        ({ name }) => name,
      ),
    ),
  ];

  const reasoning = parts.filter((part) => part.type === "reasoning");
  const thoughts = reasoning.filter(({ step }) => !step).length;

  const calls = callsOf(parts);
  const results = calls.filter(({ result }) => result).length + reasoning.length - thoughts;
  const bytes = [...offered.files.values()].reduce((sum, { size }) => sum + size, 0);
  const local = (whole.chat ?? whole.prompt)?.tools.some((ref) => {
    const { owner } = splitToolRef(ref);
    return owner === BUILTIN_OWNER || owner.startsWith("mcp:");
  });

  const rows: [keyof Choices, string, string | false | undefined][] = [
    ["systemPrompt", "System prompt", whole.chat?.systemPrompt && excerpt(whole.chat.systemPrompt)],
    ["reasoning", "Reasoning", thoughts > 0 && counted(thoughts, "passage")],
    [
      "toolResults",
      "Tool results",
      results > 0 && `${counted(results, "result")}, with console output`,
    ],
    [
      "files",
      "Files",
      fileNames.length > 0 && `${excerpt(fileNames.join(", "))} (${formatBytes(bytes)})`,
    ],
    [
      "tools",
      "Tool source",
      !transcript && offered.modules.length > 0 && excerpt(toolNames(offered.modules)),
    ],
  ];
  const present = rows.filter(([, , hint]) => hint);
  const absent = rows
    .filter(([key, , hint]) => !hint && !(transcript && key === "tools"))
    .map(([, label]) => label.toLowerCase().replace(/s$/, ""));

  return (
    <div className="stack">
      {!transcript && branchLength < whole.messages.length && (
        <Choice
          label="Branches"
          value={allBranches ? "all" : "current"}
          options={[
            { value: "current", label: "Current branch" },
            { value: "all", label: "All branches" },
          ]}
          onChange={(value) => onChange({ ...choices, allBranches: value === "all" })}
        />
      )}
      <fieldset className={styles.contents}>
        <legend>Included</legend>
        <p>
          {whole.prompt
            ? `The ${whole.prompt.kind}'s name and text.`
            : `The title and ${counted(offered.messages.length, "message")}, with dates and model names${
                calls.length > 0
                  ? `, and the arguments of ${counted(calls.length, "tool call")}`
                  : ""
              }.`}
        </p>
        {present.map(([key, label, hint]) => (
          <Switch
            key={key}
            label={label}
            hint={hint}
            checked={choices[key]}
            onChange={(on) => onChange({ ...choices, [key]: on })}
          />
        ))}
        {whole.chat && absent.length > 0 && (
          <p className="muted">There is no {listed(absent, "disjunction")} to include.</p>
        )}
        {local && !transcript && (
          <p className="muted">Built-in and MCP tools stay on this device.</p>
        )}
      </fieldset>
    </div>
  );
}

function excerpt(text: string): string {
  return text.length > EXCERPT_CHARS ? `${text.slice(0, EXCERPT_CHARS)}…` : text;
}
