import { Check, Package } from "lucide-react";
import type { ReactNode } from "react";
import { type ChatSetup, isFilledFrom, type Prompt } from "../../domain";
import { sameValue } from "../../lib";
import { setupOf } from "../../library";
import { Button } from "../kit/controls/button";
import { useSignal } from "../kit/use-signal";
import { openChat } from "../open-chat/open-chat";
import styles from "./toolkit-starters.module.css";
import { useFilled } from "./use-filled";
import { usePrompts } from "./use-prompts";

/** The user's toolkits, on an empty chat. Renders nothing if there are none. */
export function ToolkitStarters({
  onPick,
}: {
  onPick: (setup: Partial<ChatSetup>) => void;
}): ReactNode {
  const toolkits = usePrompts("toolkit");
  const setup = useSignal(openChat)?.setup;
  const { fill, dialog } = useFilled((toolkit) => {
    onPick(setupOf(toolkit));
    document.getElementById("composer")?.focus();
  });
  const putAway = ({ model }: Prompt): void =>
    onPick({ systemPrompt: undefined, tools: [], ...(model && { model: undefined }) });

  if (!toolkits?.length) return null;
  return (
    <>
      <div role="group" aria-label="Toolkits" className={styles.starters}>
        {toolkits.map((toolkit) => {
          const inUse = !!setup && isSetUpFrom(setup, toolkit);
          return (
            <Button
              key={toolkit.id}
              icon={inUse ? Check : Package}
              aria-pressed={inUse}
              onClick={() => (inUse ? putAway : fill)(toolkit)}
            >
              <bdi className="truncate">{toolkit.name}</bdi>
            </Button>
          );
        })}
      </div>
      {dialog}
    </>
  );
}

function isSetUpFrom(setup: ChatSetup, { text, tools, model }: Prompt): boolean {
  const sameModel = !model || model === setup.model;
  return sameModel && sameValue(setup.tools, tools) && isFilledFrom(text, setup.systemPrompt);
}
