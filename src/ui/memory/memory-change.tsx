import { Brain } from "lucide-react";
import { type ReactNode, useContext } from "react";
import { Link } from "wouter";
import type { JsonObject } from "../../lib";
import { setTrashed } from "../../store";
import { Button } from "../kit/controls/button";
import { attempt } from "../kit/layout/toast";
import { useLive, useProjects, useServices } from "../kit/services";
import { ChatControlsContext } from "../open-chat/chat-controls";
import styles from "./memory.module.css";

/** What a call saved or dropped, and whether that still stands. */
export function MemoryChange({
  view,
  fallback,
}: {
  view: JsonObject;
  fallback: ReactNode;
}): ReactNode {
  const { store } = useServices();
  const isOwnChat = useContext(ChatControlsContext) !== undefined;
  const projects = useProjects();
  const { id, text, change } = view;
  const found = useLive(
    async () => ({ memory: await store.read.get("memories", String(id)) }),
    [store, id],
  );
  if (typeof text !== "string") return fallback;

  const memory = found?.memory;
  const isKept = memory !== undefined && memory.trashedAt === undefined;
  const stands = !found || isKept === (change === "saved");
  const project = projects.find((one) => one.id === memory?.projectId);
  const words =
    change === "saved"
      ? [`Remembered${project ? ` for ${project.name}` : ""}`, "No longer remembered"]
      : ["Forgotten", "Remembered again"];
  return (
    <div role="group" aria-label="Memory" className={styles.change}>
      <Brain aria-hidden />
      <div className="grow">
        <p className="muted">
          <span aria-live="polite">{words[stands ? 0 : 1]}</span>
          {isOwnChat && (
            <>
              {" "}
              · <Link href="/settings/memory">Manage</Link>
            </>
          )}
        </p>
        <p dir="auto" className={found && !isKept ? styles.dropped : undefined}>
          {memory?.text ?? text}
        </p>
      </div>
      {isOwnChat && memory && (
        <Button
          variant="ghost"
          onClick={() => attempt(setTrashed(store, "memories", [memory.id], isKept))}
        >
          {stands ? "Undo" : "Redo"}
        </Button>
      )}
    </div>
  );
}
