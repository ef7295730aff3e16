import { BookText, Settings2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { flushSync } from "react-dom";
import { useLocation } from "wouter";
import { fold, rank } from "../../search";
import { PickDialog, type PickItem } from "../kit/dialogs/pick-dialog";
import { useFilled } from "./use-filled";
import { usePrompts } from "./use-prompts";

const DETAIL_CHARS = 200;

interface PromptPickerProps {
  onInsert: (text: string) => void;
  onClose: () => void;
}

/** A dialog that picks a saved prompt and fills in its variables. */
export function PromptPicker({ onInsert, onClose }: PromptPickerProps): ReactNode {
  const [, navigate] = useLocation();
  const [query, setQuery] = useState("");
  const prompts = usePrompts("prompt");
  const { fill, dialog } = useFilled(({ text }) => {
    flushSync(onClose);
    onInsert(text);
  });

  const matching = rank(prompts ?? [], query, ({ name, text }) => fold(`${name} ${text}`));
  const picks: PickItem[] = matching.map((prompt) => ({
    id: prompt.id,
    label: prompt.name,
    icon: BookText,
    detail: prompt.text.slice(0, DETAIL_CHARS),
    stays: true,
    run: () => fill(prompt),
  }));
  if (!query.trim())
    picks.push({
      id: "library",
      label: picks.length > 0 ? "Edit your prompts" : "Write your first prompt",
      icon: Settings2,
      run: () => navigate("/prompts"),
    });

  return (
    <>
      <PickDialog
        title="Insert a prompt"
        placeholder="Find a prompt"
        query={query}
        onQuery={setQuery}
        picks={prompts && picks}
        empty="No prompt has these words."
        onClose={onClose}
      />
      {dialog}
    </>
  );
}
