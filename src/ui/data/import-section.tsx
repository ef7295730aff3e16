import { Upload } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { useLocation } from "wouter";
import { counted } from "../../lib";
import { Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { useSignal } from "../kit/use-signal";
import { handedShare } from "../share/handed-share";
import styles from "./data.module.css";
import { droppedFiles } from "./dropped-files";
import { ImportOutcome } from "./import-outcome";
import { importState, startImport } from "./import-state";
import { Progress } from "./progress";

export function ImportSection(): ReactNode {
  const { store } = useServices();
  const state = useSignal(importState);
  const [, navigate] = useLocation();
  const take = useCallback(
    async (files: File[]) => {
      const fragment = (await startImport(store, files))?.lockedShare;
      if (!fragment) return;
      handedShare.set({ kind: "file", fragment });
      navigate("/share");
    },
    [store, navigate],
  );
  const dragging = useFileDrop(take);

  return (
    <Section
      title="Import and restore"
      description="A Whittle backup or file, a skill, a list of messages, or an export from ChatCraft, ChatGPT, Claude, DeepSeek, Grok, Google AI Studio, Open WebUI, LibreChat, NextChat, big-AGI or llama.cpp. It is merged with what is here, and newer work is kept."
    >
      <div className={styles.drop} data-dragging={dragging || undefined}>
        <Upload aria-hidden />
        <span>
          <strong>Choose files</strong> or drop them here
        </span>
        <span className="muted">ZIP, JSON, JSONL or SKILL.md. They are read on this device.</span>
        <input
          type="file"
          aria-label="Import"
          multiple
          onChange={({ target }) => {
            attempt(take(Array.from(target.files ?? [])));
            target.value = "";
          }}
        />
      </div>
      {state.phase === "running" && (
        <Progress
          label={`Reading… ${counted(state.progress.chats, "new chat")} so far`}
          fraction={state.progress.fraction}
          onCancel={state.cancel}
        />
      )}
      <ImportOutcome report={state.phase === "done" ? state.report : undefined} />
    </Section>
  );
}

/** Takes files that are dropped anywhere on the page, and tells whether some are over it. */
function useFileDrop(take: (files: File[]) => Promise<void>): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    function follow(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      if (event.type === "drop") attempt(droppedFiles(event.dataTransfer).then(take));
    }
    const mounted = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, follow, { signal: mounted.signal });
    return () => mounted.abort();
  }, [take]);
  return dragging;
}
