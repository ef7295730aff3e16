import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import type { ChatSetup } from "../../domain";
import { newId } from "../../lib";
import { showToast } from "../kit/layout/toast";
import { PromptEditor } from "./prompt-editor";

interface SaveToolkitDialogProps {
  setup: ChatSetup;
  name: string;
  onClose: () => void;
}

/** Saves a chat's system prompt, tools and model as a toolkit. */
export function SaveToolkitDialog({ setup, name, onClose }: SaveToolkitDialogProps): ReactNode {
  const [, navigate] = useLocation();
  const [id] = useState(() => newId());
  const { systemPrompt: text, tools, model } = setup;
  return (
    <PromptEditor
      title="Save as a toolkit"
      prompt={{ id, kind: "toolkit", name, text, tools, model }}
      onSaved={() =>
        showToast({
          text: "Toolkit saved",
          action: { label: "View", run: () => navigate("/prompts") },
        })
      }
      onClose={() => onClose()}
    />
  );
}
