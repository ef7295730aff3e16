import { ChartColumn, FileText, type LucideIcon, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { sampleSales } from "../../app";
import type { DraftSession } from "../../chat";
import { BUILTIN_OWNER, type ChatSetup, toolRef } from "../../domain";
import { Button } from "../kit/controls/button";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { focusComposer } from "../open-chat/focus";
import styles from "./welcome.module.css";

interface Starter {
  label: string;
  icon: LucideIcon;
  text: string;
  /** It is offered only where the chat has these built-ins. */
  needs: string[];
  hasSample?: boolean;
}

const STARTERS: Starter[] = [
  {
    label: "Chart sample sales",
    icon: ChartColumn,
    text: "Which region sold the most? Chart the sales by month.",
    needs: ["run_sql", "render_chart"],
    hasSample: true,
  },
  {
    label: "Draft a checklist",
    icon: FileText,
    text: "Write a one-page checklist for releasing a web app, as a document that we can revise.",
    needs: ["create_document"],
  },
  {
    label: "Make a tool",
    icon: Wrench,
    text: "Make me a tool that counts the working days between two dates, and try it on this month.",
    needs: ["save_tool"],
  },
];

/** Jobs that show what a new chat can do. Each fills the composer, and sends nothing. */
export function Starters({ setup, draft }: { setup: ChatSetup; draft: DraftSession }): ReactNode {
  const { store } = useServices();
  const { text, files } = useSignal(draft.content);
  const offered = STARTERS.filter(({ needs }) =>
    needs.every((name) => setup.standard?.tools.includes(toolRef(BUILTIN_OWNER, name))),
  );
  if (offered.length === 0) return null;

  async function pick(starter: Starter): Promise<void> {
    const sample = starter.hasSample ? [await sampleSales(store)] : [];
    draft.change({ text: starter.text, files: sample });
    focusComposer();
  }
  return (
    // They keep their room, so that nothing moves at the first key.
    <div
      role="group"
      aria-label="Starters"
      className={styles.actions}
      style={text || files.length > 0 ? { visibility: "hidden" } : undefined}
    >
      {offered.map((starter) => (
        <Button key={starter.label} icon={starter.icon} onClick={() => attempt(pick(starter))}>
          {starter.label}
        </Button>
      ))}
    </div>
  );
}
