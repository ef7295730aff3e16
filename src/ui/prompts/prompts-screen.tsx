import { Copy, Pencil, Plus, Share2, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { useLocation, useSearch } from "wouter";
import { prepareChatFrom } from "../../chat";
import { type Prompt, splitModelRef } from "../../domain";
import { newId } from "../../lib";
import { fold, rank } from "../../search";
import { Button } from "../kit/controls/button";
import { MenuButton } from "../kit/controls/menu";
import { lazy } from "../kit/layout/lazy";
import { Page, RowList, Section } from "../kit/layout/page";
import { attempt, showToast } from "../kit/layout/toast";
import { useServices } from "../kit/services";
import { trashWithUndo } from "../kit/trash-with-undo";
import { type PromptDraft, PromptEditor } from "./prompt-editor";
import styles from "./prompts.module.css";
import { useFilled } from "./use-filled";
import { usePrompts } from "./use-prompts";

const ShareDialog = lazy(async () => (await import("../share/share-dialog")).ShareDialog);

const PREVIEW_CHARS = 200;
/** A shorter library is quicker to look through than to filter. */
const FILTER_FROM_PROMPTS = 9;

const KINDS = {
  prompt: {
    noun: "Prompt",
    title: "Saved prompts",
    description: "Text that you often type, with {{variables}} to fill in.",
    empty: "None yet. Write one, then insert it into any chat.",
    use: "Use",
  },
  toolkit: {
    noun: "Toolkit",
    title: "Toolkits",
    description: "A system prompt with tools and a model. One click starts a chat with it.",
    empty: "None yet. Make one here, or save any chat as a toolkit from its menu.",
    use: "Start chat",
  },
} as const;

export function PromptsScreen(): ReactNode {
  const { store } = useServices();
  const [, navigate] = useLocation();
  const prompts = usePrompts();
  const [filter, setFilter] = useState("");
  const [editing, setEditing] = useState<{ title: string; prompt: PromptDraft }>();
  const [sharing, setSharing] = useState<string>();
  const { fill, dialog } = useFilled((prompt) =>
    attempt(prepareChatFrom(store, prompt).then(() => navigate("/new"))),
  );

  function create(kind: Prompt["kind"], from?: Prompt): void {
    const { text = "", tools = [], model } = from ?? {};
    const name = from ? `${from.name} (copy)` : "";
    setEditing({ title: `New ${kind}`, prompt: { id: newId(), kind, name, text, tools, model } });
  }
  const edit = (prompt: Prompt): void => setEditing({ title: `Edit ${prompt.kind}`, prompt });

  // The command palette asks for a new one through the address.
  const wanted = new URLSearchParams(useSearch()).get("new");
  const createWanted = useEffectEvent(create);
  useEffect(() => {
    if (wanted !== "prompt" && wanted !== "toolkit") return;
    createWanted(wanted);
    navigate("/prompts", { replace: true });
  }, [wanted, navigate]);

  const row = (prompt: Prompt): ReactNode => (
    <li key={prompt.id}>
      <button type="button" className={styles.summary} onClick={() => edit(prompt)}>
        <bdi className="truncate">{prompt.name}</bdi>
        <span className="truncate muted">{previewOf(prompt)}</span>
      </button>
      <Button onClick={() => fill(prompt)}>{KINDS[prompt.kind].use}</Button>
      <MenuButton
        label={`Options for ${prompt.name}`}
        items={[
          { label: "Edit", icon: Pencil, run: () => edit(prompt) },
          { label: "Duplicate", icon: Copy, run: () => create(prompt.kind, prompt) },
          { label: "Share", icon: Share2, run: () => setSharing(prompt.id) },
          "separator",
          {
            label: "Delete",
            icon: Trash2,
            danger: true,
            run: () => attempt(trashWithUndo(store, "prompts", prompt.id, KINDS[prompt.kind].noun)),
          },
        ]}
      />
    </li>
  );

  const shown = rank(prompts ?? [], filter, ({ name, text }) => fold(`${name} ${text}`));
  return (
    <Page title="Prompts">
      {(filter || shown.length >= FILTER_FROM_PROMPTS) && (
        <input
          type="search"
          aria-label="Filter"
          placeholder="Filter by name or text"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
      )}
      {prompts &&
        (["prompt", "toolkit"] as const).map((kind) => {
          const { title, description, empty } = KINDS[kind];
          const rows = shown.filter((prompt) => prompt.kind === kind).map(row);
          const add = (
            <Button icon={Plus} onClick={() => create(kind)}>
              New {kind}
            </Button>
          );
          return (
            <Section key={kind} title={title} description={description} actions={add}>
              {rows.length > 0 ? (
                <RowList label={title}>{rows}</RowList>
              ) : (
                <p className={styles.none}>{filter ? "None has these words." : empty}</p>
              )}
            </Section>
          );
        })}
      {editing && (
        <PromptEditor
          key={editing.prompt.id}
          {...editing}
          onClose={(unsaved) => {
            setEditing(undefined);
            if (!unsaved) return;
            const run = (): void => setEditing({ ...editing, prompt: unsaved });
            showToast({ text: "Changes discarded", action: { label: "Undo", run } });
          }}
        />
      )}
      {sharing && (
        <ShareDialog
          subject={{ table: "prompts", id: sharing }}
          onClose={() => setSharing(undefined)}
        />
      )}
      {dialog}
    </Page>
  );
}

function previewOf({ text, tools, model }: Prompt): string {
  const parts = [
    model && splitModelRef(model).modelId,
    tools.length > 0 && "with tools",
    text.slice(0, PREVIEW_CHARS),
  ];
  return parts.filter(Boolean).join(" · ");
}
