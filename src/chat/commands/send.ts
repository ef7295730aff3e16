import {
  type ChatSetup,
  type FilePart,
  includesTool,
  type ModelRef,
  newChat,
  type Part,
  type ToolRef,
  typedSystemPrompt,
} from "../../domain";
import { newId } from "../../lib";
import { projectOf } from "../context/chat-tools";
import { addedNames, mentionedNames, mentionsIn, resolveNames } from "../drafts/mentions";
import { standardForNewChat } from "../drafts/standard-set";
import type { Dependencies } from "../loop/dependencies";
import { passSeam } from "../loop/seams";
import { firstTitle } from "../loop/title";
import { append, closeLeaf, type MessageFields, replyUnderWay } from "./append";

/** Who replies to a message. A model of undefined is the default one. */
export type Recipient =
  | { to: "models"; models: readonly (ModelRef | undefined)[]; forceTool?: ToolRef }
  | { to: "handler"; url: string }
  | { to: "image" }
  | { to: "nobody" };

export interface Outgoing {
  /** Unset for a chat that this message starts, which then gets `setup`. */
  chatId: string | undefined;
  setup: ChatSetup;
  text: string;
  /** The part of the text that came by a link or from another app, whose mentions do not count. */
  outside?: string;
  files: readonly FilePart[];
  /** Tools that join the chat, besides those that the text mentions. */
  tools?: readonly ToolRef[];
  recipient: Recipient;
  /** The draft that it was typed in, which goes in the same transaction. */
  draftId?: string;
  /** The ids of the modules whose hooks it is to go without. */
  without?: readonly string[];
}

export interface Sent {
  chatId: string;
  /** Mentioned names that no tool has. */
  unknownTools: string[];
}

/** Finds the tools that names stand for: those that the chat already has come before the toolbox's own order. */
export async function findMentioned(
  { toolbox }: Pick<Dependencies, "toolbox">,
  names: readonly string[],
  attached: readonly ToolRef[],
): Promise<{ refs: ToolRef[]; unknown: string[] }> {
  if (names.length === 0) return { refs: [], unknown: [] };
  const all = await (await toolbox()).list();
  const own = all.filter(({ ref }) => includesTool(attached, ref));
  const { found, unknown } = resolveNames(names, [...own, ...all]);
  return { refs: found.map(({ ref }) => ref), unknown };
}

export function withTools(current: readonly ToolRef[], added: readonly ToolRef[]): ToolRef[] {
  return [...current, ...new Set(added.filter((ref) => !includesTool(current, ref)))];
}

/** Stores the message with an empty, queued reply for each recipient. The scheduler does the rest. */
export async function send(deps: Dependencies, outgoing: Outgoing): Promise<Sent> {
  const { store } = deps;
  const { setup, recipient, draftId, outside } = outgoing;
  const typed = { chatId: outgoing.chatId, setup, text: outgoing.text, files: outgoing.files };
  const withoutHooks = outgoing.without?.length ? [...outgoing.without] : undefined;
  const { text, files, hooked } = await passSeam(deps, "beforeSend", {
    ...typed,
    without: withoutHooks,
  });
  // Only what the user typed can mention a tool, and not what an extension added.
  const names = recipient.to === "handler" ? [] : addedNames(typed.text, outside ?? "");
  const project = names.length > 0 ? await projectOf(store, setup) : undefined;
  const mentioned = await findMentioned(deps, names, [...setup.tools, ...(project?.tools ?? [])]);
  const forceTool =
    recipient.to === "models"
      ? (recipient.forceTool ?? (mentioned.refs.length === 1 ? mentioned.refs[0] : undefined))
      : undefined;
  const ownPrompt =
    !outgoing.chatId && setup.systemPrompt === (await store.read.setting(typedSystemPrompt));
  const prompted = await findMentioned(
    deps,
    ownPrompt ? mentionedNames(setup.systemPrompt) : [],
    setup.tools,
  );
  const joining = [
    ...prompted.refs,
    ...mentioned.refs,
    ...(outgoing.tools ?? []),
    ...(forceTool ? [forceTool] : []),
  ];
  const parts: Part[] = text.trim() ? [...files, { type: "text", text }] : [...files];
  const { deviceId } = store;
  const standard = setup.standard ?? (outgoing.chatId ? undefined : await standardForNewChat(deps));

  const chatId = await store.write(async (tx) => {
    // A chat that another tab deleted meanwhile is started afresh, rather than losing the message.
    const chat =
      (await tx.get("chats", outgoing.chatId ?? "")) ??
      (await tx.put("chats", newChat({ ...setup, standard, title: firstTitle(parts) })));
    await tx.update("chats", chat.id, {
      tools: withTools(chat.tools, joining),
      title: chat.title || firstTitle(parts),
      archivedAt: undefined,
      trashedAt: undefined,
    });
    const leaf = await closeLeaf(tx, chat.id);
    const status =
      (await replyUnderWay(tx, leaf?.id ?? null)) && recipient.to !== "nobody" ? "queued" : "done";
    const prompt = await append(tx, chat.id, leaf, {
      role: "user",
      parts,
      status,
      deviceId,
      hooked,
      outside: outside && mentionsIn(outside),
    });

    const replies = repliesFor(recipient, prompt.id, forceTool);
    for (const [index, reply] of [...replies.entries()].reverse()) {
      const createdAt = prompt.createdAt + index;
      await append(tx, chat.id, prompt, {
        ...reply,
        createdAt,
        withoutHooks,
        parts: [],
        status: "queued",
        deviceId,
      });
    }
    if (draftId) await tx.purge("drafts", [draftId]);
    return chat.id;
  });
  return { chatId, unknownTools: mentioned.unknown };
}

function repliesFor(
  recipient: Recipient,
  sourceId: string,
  forceTool: ToolRef | undefined,
): Omit<MessageFields, "parts">[] {
  switch (recipient.to) {
    case "models": {
      const compareId = recipient.models.length > 1 ? newId() : undefined;
      return recipient.models.map((model) => ({ role: "assistant", model, forceTool, compareId }));
    }
    case "handler":
      return [{ role: "app", kind: "handler", handlerUrl: recipient.url, sourceId }];
    case "image":
      return [{ role: "app", kind: "image", sourceId }];
    case "nobody":
      return [];
  }
}
