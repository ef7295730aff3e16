import { X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { NO_STANDARD, standardSet } from "../../chat";
import { type ChatSetup, splitToolRef, type ToolRef } from "../../domain";
import { Button } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { useLive, useServices } from "../kit/services";
import { useChatControls } from "../open-chat/chat-controls";
import type { ChatView } from "../open-chat/use-chat";
import { ToolDialog } from "../tools/tool-picker";
import styles from "./chat-tools-dialog.module.css";

interface ChatToolsDialogProps {
  view: ChatView;
  onForce: (tool: ToolRef) => void;
  onClose: () => void;
}

/** The tools of a chat: those chosen for it, the standard set, and those that it lets run without asking. */
export function ChatToolsDialog({ view, onForce, onClose }: ChatToolsDialogProps): ReactNode {
  const services = useServices();
  const { act, open } = useChatControls();
  const chatId = view.chat?.id ?? "";
  const allowed = useLive(() => services.store.read.get("allowances", chatId), [services, chatId]);
  const offered = useLive(() => standardSet(services), [services]);
  // A stored choice comes back only after its write, and the next click may be sooner.
  const [changed, setChanged] = useState<Partial<ChatSetup>>();
  const { tools, standard } = { ...view.setup, ...changed };

  function change(patch: Partial<ChatSetup>): void {
    setChanged({ ...changed, ...patch });
    view.change(patch);
  }
  function choose(next: ToolRef[]): void {
    const kept = standard?.tools.filter((ref) => next.includes(ref)) ?? [];
    change({
      tools: next.filter((ref) => tools.includes(ref) || !kept.includes(ref)),
      ...(standard &&
        kept.length < standard.tools.length && { standard: { ...standard, tools: kept } }),
    });
  }

  return (
    <ToolDialog
      {...{ onForce, onClose }}
      selected={[...new Set([...tools, ...(standard?.tools ?? [])])]}
      asksAsBefore={!!view.chat && !standard}
      onChange={choose}
    >
      <div className={styles.standard}>
        <Switch
          label="Standard set"
          hint="Tools for files, code and charts, and a note with today's date."
          checked={!!standard?.note}
          onChange={(on) =>
            change({ standard: on && offered ? { tools: offered.tools, note: true } : NO_STANDARD })
          }
        />
        <Button onClick={() => open({ name: "opening" })}>See what is sent</Button>
      </div>
      {allowed && allowed.tools.length > 0 && (
        <div role="group" aria-label="Allowed for this chat" className={styles.allowed}>
          <span className="muted">Allowed for this chat:</span>
          {allowed.tools.map(({ ref }) => (
            <Button
              key={ref}
              icon={X}
              aria-label={`Ask again before ${splitToolRef(ref).name} runs`}
              onClick={() => act((turns) => turns.disallow(chatId, ref))}
            >
              {splitToolRef(ref).name}
            </Button>
          ))}
        </div>
      )}
    </ToolDialog>
  );
}
