import { Pencil, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { withinBudget } from "../../chat";
import { type Chat, chatPath, displayTitle, LIMITS, type Memory } from "../../domain";
import { counted } from "../../lib";
import { listedMemories, memoriesFor, memoryIsOn, switchMemories } from "../../library";
import { fold } from "../../search";
import { classes } from "../kit/classes";
import { Button, IconButton } from "../kit/controls/button";
import { Switch } from "../kit/controls/field";
import { Notice } from "../kit/layout/notice";
import { RowList, Section } from "../kit/layout/page";
import { attempt } from "../kit/layout/toast";
import { useLive, useProjects, useServices, useSetting } from "../kit/services";
import text from "../kit/text.module.css";
import { trashWithUndo } from "../kit/trash-with-undo";
import { MemoryDialog } from "./memory-dialog";

const FILTER_FROM = 10;
const PAGE_ROWS = 100;

export function MemorySettings(): ReactNode {
  const { store } = useServices();
  const [isOn, setOn] = useSetting(memoryIsOn);
  const memories = useLive(() => listedMemories(store.read), [store]);
  const [editing, setEditing] = useState<Memory | "new">();
  const [query, setQuery] = useState("");
  const [rows, setRows] = useState(PAGE_ROWS);
  if (!memories) return null;

  const scopes = [...new Set(memories.map(({ projectId }) => projectId))];
  const sent = new Set(
    scopes.flatMap((scope) =>
      withinBudget(memoriesFor(memories, scope)).filter(({ projectId }) => projectId === scope),
    ),
  );
  const matching = memories.filter((memory) => fold(memory.text).includes(fold(query.trim())));
  const shown = matching.slice(0, rows);
  const arrived = shown.flatMap(({ id, origin, isOn }) => (origin && !isOn ? id : []));

  return (
    <>
      <Section
        title="Memory"
        description={`Short facts that a model saves, or that you write here. They join each request, up to ${LIMITS.memoryTokens.toLocaleString("en")} tokens, and stay out of links, live chats and temporary chats.`}
      >
        <Switch
          label="Use memory"
          hint="Off, nothing is saved or sent on this device. The list stays."
          checked={isOn}
          onChange={setOn}
        />
      </Section>
      <Section
        title="Memories"
        actions={
          <Button icon={Plus} onClick={() => setEditing("new")}>
            Add a memory
          </Button>
        }
      >
        {arrived.length > 1 && (
          <Notice
            actions={
              <Button onClick={() => attempt(switchMemories(store, arrived, true))}>
                Switch them on
              </Button>
            }
          >
            {counted(arrived.length, "memory")} below came in a backup, and join no chat until you
            switch them on.
          </Notice>
        )}
        {(memories.length >= FILTER_FROM || query) && (
          <input
            type="search"
            aria-label="Find a memory"
            placeholder="Find a memory"
            value={query}
            onChange={(event) => setQuery(event.target.value)}
          />
        )}
        {shown.length === 0 ? (
          <p className="muted">
            {query ? "No memory has these words." : "None yet. In a chat, say “Remember that…”."}
          </p>
        ) : (
          <RowList label="Memories">
            {shown.map((memory) => (
              <MemoryRow
                key={memory.id}
                memory={memory}
                isLeftOut={memory.isOn && !sent.has(memory)}
                onEdit={() => setEditing(memory)}
              />
            ))}
          </RowList>
        )}
        {matching.length > rows && (
          <Button onClick={() => setRows(rows + PAGE_ROWS)}>
            Show more ({matching.length - rows} left)
          </Button>
        )}
      </Section>
      {editing && (
        <MemoryDialog
          memory={editing === "new" ? undefined : editing}
          onClose={() => setEditing(undefined)}
        />
      )}
    </>
  );
}

interface RowProps {
  memory: Memory;
  isLeftOut: boolean;
  onEdit: () => void;
}

function MemoryRow({ memory, isLeftOut, onEdit }: RowProps): ReactNode {
  const { store } = useServices();
  const { id, projectId, savedIn, createdAt } = memory;
  const project = useProjects().find((one) => one.id === projectId);
  const chatId = savedIn?.chatId ?? "";
  const chat = useLive(() => store.read.get("chats", chatId), [store, chatId]);
  const facts = (
    <>
      {originOf(memory, chat)} on{" "}
      {new Date(createdAt).toLocaleDateString(undefined, { dateStyle: "medium" })}
      {projectId && ` · Only in ${project?.name ?? "a deleted project"}`}
      {isLeftOut && " · Not sent: newer ones fill the budget"}
    </>
  );
  return (
    <li>
      <div className={classes("grow", text.words)}>
        <Switch
          label={memory.text}
          hint={facts}
          checked={memory.isOn}
          onChange={(isOn) => attempt(switchMemories(store, [id], isOn))}
        />
      </div>
      <IconButton icon={Pencil} label="Edit" onClick={onEdit} />
      <IconButton
        icon={Trash2}
        label="Delete"
        repeats={false}
        onClick={() => attempt(trashWithUndo(store, "memories", id, "Memory"))}
      />
    </li>
  );
}

function originOf({ origin, savedIn }: Memory, chat: Chat | undefined): ReactNode {
  const where =
    chat && chat.trashedAt === undefined ? (
      <Link href={chatPath(chat.id, savedIn?.messageId)}>{displayTitle(chat)}</Link>
    ) : (
      "a chat that is gone"
    );
  if (origin) return <>From a backup, saved{savedIn && <> in {where}</>}</>;
  return savedIn ? <>Saved in {where}</> : "Written by you";
}
