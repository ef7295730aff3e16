import type { Memory, ToolResult } from "../../../domain";
import {
  addMemory,
  listedMemories,
  memoriesFor,
  memoryHandle,
  memoryIsOn,
  memoryLine,
  rememberedText,
} from "../../../library";
import { setTrashed, type Store } from "../../../store";
import { type Builtin, takes } from "../builtin";

const BOTH = {
  automatic: true,
  isPersonal: true,
  sandboxed: false,
  isOffered: ({ store }) => store.read.setting(memoryIsOn),
} satisfies Partial<Builtin>;

const SWITCHED_OFF = { ok: false, text: "The user has switched memory off." };

export const remember: Builtin = {
  ...BOTH,
  name: "remember",
  description:
    "Saves one short, lasting fact about the user or their work, for later chats. No secrets.",
  parameters: {
    ...takes({
      text: { type: "string" },
      everywhere: { type: "boolean", description: "Also outside this chat's project" },
    }),
    required: ["text"],
  },
  async run({ text, everywhere }, { chatId, messageId }, { store }) {
    if (!(await store.read.setting(memoryIsOn))) return SWITCHED_OFF;
    const added = await addMemory(store, {
      text: String(text),
      projectId: everywhere === true ? undefined : await projectIdOf(store, chatId),
      savedIn: chatId === undefined ? undefined : { chatId, messageId },
    });
    if (!added.ok) return { ok: false, text: added.error };
    const { memory, isNew } = added.value;
    if (isNew) return changed("saved", memory, rememberedText(memory));
    return memory.isOn
      ? { ok: true, text: `Already remembered: ${memoryLine(memory)}` }
      : { ok: false, text: "The user has that memory, and keeps it switched off." };
  },
};

export const forget: Builtin = {
  ...BOTH,
  name: "forget",
  description: "Drops a memory that is wrong or unwanted, by the id in its brackets.",
  parameters: takes({ id: { type: "string" } }),
  async run({ id }, { chatId }, { store }) {
    if (!(await store.read.setting(memoryIsOn))) return SWITCHED_OFF;
    const asked = String(id)
      .replace(/^\s*\[|\]\s*$/g, "")
      .trim();
    const known = memoriesFor(await listedMemories(store.read), await projectIdOf(store, chatId));
    const memory = known.find((one) => [memoryHandle(one), one.id, one.text].includes(asked));
    if (!memory)
      return { ok: false, text: `No memory has the id ${JSON.stringify(asked.slice(0, 80))}.` };
    await setTrashed(store, "memories", [memory.id], true);
    return changed("forgotten", memory, `Forgot [${memoryHandle(memory)}].`);
  },
};

function changed(change: "saved" | "forgotten", memory: Memory, text: string): ToolResult {
  return { ok: true, text, views: [{ kind: "memory", change, id: memory.id, text: memory.text }] };
}

/** A project in the trash is none. */
async function projectIdOf({ read }: Store, chatId = ""): Promise<string | undefined> {
  const project = await read.get("projects", (await read.get("chats", chatId))?.projectId ?? "");
  return project?.trashedAt === undefined ? project?.id : undefined;
}
