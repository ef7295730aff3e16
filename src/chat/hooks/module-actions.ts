import type { ChatMessage, Subjects } from "whittle";
import {
  type Chat,
  displayTitle,
  type DocumentRecord,
  documentTitle,
  failureText,
  type FilePart,
  isReadable,
  LIMITS,
  type Message,
  NEW_CHAT_DRAFT,
  type Project,
  textOf,
  type ToolModule,
  type ToolResult,
} from "../../domain";
import { fail, isObject, parseJson, type Result } from "../../lib";
import { documentFileName } from "../../library";
import type { Documents } from "../../library/documents";
import { ask, type Models, question } from "../../providers";
import type { Store } from "../../store";
import { openWorkspace, type RunContext } from "../../tools";
import type { ModuleAction } from "../../tools/compiler";
import { actionsOf, extendingModules, isOnIn, runAction } from "../../tools/modules";
import type { Sandboxes } from "../../tools/sandbox";
import { readWorkspace } from "../context/chat-files";
import { addToDraft } from "../drafts/new-chat";
import type { Turns } from "../turns";
import { fileInfo } from "./module-hooks";
import { IS_SAFE_MODE } from "./safe-mode";

export type ActionTarget =
  | { on: "message"; message: Message }
  | { on: "chat"; chat: Chat }
  /** `chatId` is the chat that it is shown beside. */
  | { on: "document"; document: DocumentRecord; chatId?: string }
  | { on: "project"; project: Project };

export interface OfferedAction {
  module: ToolModule;
  action: ModuleAction;
}

export type ActionOutcome =
  | { did: "show"; result: ToolResult }
  | { did: "propose"; count: number }
  /** With no `chatId`, the text waits in a new chat. */
  | { did: "compose"; chatId?: string };

interface Sources {
  store: Store;
  models: Models;
  sandboxes: () => Promise<Sandboxes>;
  documents: () => Promise<Documents>;
  turns: () => Promise<Turns>;
}

/** The chat that the subject is in or beside, and the project that it belongs to. */
async function siteOf(
  { read }: Store,
  target: ActionTarget,
): Promise<{ chat?: Chat; projectId?: string }> {
  if (target.on === "project") return { projectId: target.project.id };
  if (target.on === "chat") return { chat: target.chat, projectId: target.chat.projectId };
  const isMessage = target.on === "message";
  const chat = await read.get("chats", (isMessage ? target.message : target).chatId ?? "");
  return {
    chat,
    projectId: (isMessage ? undefined : target.document.projectId) ?? chat?.projectId,
  };
}

/** The actions of the user's modules that are allowed, and on, for this subject. */
export async function offeredActions(store: Store, target: ActionTarget): Promise<OfferedAction[]> {
  const modules = extendingModules(await store.read.all("modules"));
  if (modules.length === 0 || IS_SAFE_MODE) return [];
  const { projectId } = await siteOf(store, target);
  const offered: OfferedAction[] = [];
  for (const module of modules.filter((one) => isOnIn(one, projectId)))
    for (const action of await actionsOf(module, target.on)) offered.push({ module, action });
  return offered;
}

function plainMessage({ role, parts }: Message): ChatMessage {
  return { role, text: textOf(parts) };
}

async function subjectOf(
  { store, documents }: Sources,
  target: ActionTarget,
): Promise<Subjects[keyof Subjects]> {
  switch (target.on) {
    case "message":
      return plainMessage(target.message);
    case "chat": {
      const messages = (await store.read.branch(target.chat.leafId))
        .filter((message) => message.trashedAt === undefined && isReadable(message))
        .map(plainMessage)
        .filter(({ text }) => text);
      const text = messages.map((message) => message.text).join("\n\n");
      return { title: displayTitle(target.chat), text, messages };
    }
    case "document": {
      const { document } = target;
      const text = await (await documents()).use(document.id, (session) => session.text.toJSON());
      return { title: documentTitle(document), text };
    }
    case "project": {
      const { name, instructions, files } = target.project;
      return { title: name, text: instructions, files: files.map(fileInfo) };
    }
  }
}

/** Runs an action, and does what its result asks for. Files that it writes are only offered to the user. */
export async function performAction(
  sources: Sources,
  { module, action }: OfferedAction,
  target: ActionTarget,
  signal: AbortSignal,
): Promise<ActionOutcome> {
  const { store, models } = sources;
  const { chat, projectId } = await siteOf(store, target);
  const workspace = openWorkspace(store, async (): Promise<FilePart[]> => {
    if (!chat) return target.on === "project" ? target.project.files : [];
    const at = target.on === "message" ? target.message.id : chat.leafId;
    return [...(await readWorkspace(store, chat, at)).files.values()].map(({ file }) => file);
  });
  let asked = 0;
  const askModel: RunContext["askModel"] = async (prompt) => {
    if (++asked > LIMITS.innerCalls)
      return fail(`One piece of code can make at most ${LIMITS.innerCalls} calls.`);
    const project = await store.read.get("projects", projectId ?? "");
    const model = chat?.model ?? project?.model ?? (await models.defaultModel());
    if (!model) return fail("No model is connected yet.");
    const stream = (await sources.turns()).streamAt({ purpose: "tool", chat, projectId });
    const reply = await ask(stream, question(model, "", prompt), signal);
    return reply.ok ? reply : fail(failureText(reply.error));
  };
  const subject = await subjectOf(sources, target);
  const callTool = (): Promise<Result<string>> =>
    Promise.resolve(fail("An action cannot call tools."));
  const context = { signal, workspace, askModel, callTool, wantsValue: true };
  const sandboxes = await sources.sandboxes();
  const { json, ...result } = await runAction(sandboxes, module, action, subject, context);

  const value = parseJson(json ?? "");
  const { compose, propose } = isObject(value) ? value : {};
  if (typeof compose === "string") {
    const setup = !chat && projectId !== undefined ? { projectId } : undefined;
    // It was not typed here, so it mentions no tool.
    await addToDraft(store, chat?.id ?? NEW_CHAT_DRAFT, {
      text: compose,
      fromOutside: true,
      setup,
    });
    return { did: "compose", chatId: chat?.id };
  }
  if (typeof propose !== "string")
    return { did: "show", result: { ...result, ...workspace.changes() } };

  const failed = (text: string): ActionOutcome => ({ did: "show", result: { ok: false, text } });
  if (target.on !== "document") return failed("Only an action on a document can propose a text.");
  const { document: record } = target;
  const path = documentFileName(record);
  const proposed = await (
    await sources.documents()
  ).proposeText(undefined, { record, path }, propose);
  if (!proposed.ok) return failed(proposed.text);
  return { did: "propose", count: Number(proposed.views?.[0]?.proposed ?? 0) };
}
