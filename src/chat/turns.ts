import {
  type AgentRequest,
  type CallPart,
  type Chat,
  type ChatSetup,
  type Failure,
  type FilePart,
  type Message,
  type ModelRef,
  newChat,
  splitToolRef,
  type ToolRef,
} from "../domain";
import { type JsonObject, newId, type Result } from "../lib";
import type { ModelRequest, StreamFunction } from "../providers";
import { amongPeers } from "../store";
import type { AppHost } from "../tools";
import { setAllowedInChat } from "./calls/approval";

import { allow, decide, type Decision, sendResult, type Where } from "./calls/decisions";
import { append, closeLeaf, type MessageFields } from "./commands/append";
import { answer, edit, fork, pickAnswer, remove, retry, showMessage } from "./commands/branches";
import { addGuestMessage, type GuestMessage } from "./commands/guest-message";
import { leaveOutOlder, setExcluded, summariseOlder } from "./commands/make-room";
import { interject, releaseHeld, unqueue } from "./commands/queue";
import { findMentioned, type Outgoing, send, type Sent, withTools } from "./commands/send";
import { resume, sendWithout, stop, takeOver, tryAgain } from "./commands/stop-and-resume";
import { fileAsSent, type NextMessage, type SentFile } from "./context/file-as-sent";
import { readContext } from "./context/read-context";
import { openingOf, readBasis } from "./context/request";
import { addedNames } from "./drafts/mentions";
import { type Submission, submit } from "./drafts/submit";
import { screenTexts } from "./hooks/screening";
import type { Dependencies } from "./loop/dependencies";
import { writePatiently } from "./loop/patient-write";
import { createScheduler, type Scheduler } from "./loop/scheduler";
import { passRequest, type RequestSite, streamFor } from "./loop/seams";

export { moduleHooks } from "./hooks/module-hooks";
export { chatMemories } from "./knowledge/memories";
export { chatSkills } from "./knowledge/skills";
export { chatTitles } from "./loop/title";
export { retrieval } from "./retrieval/in-requests";
export { webAnswers } from "./web/web-answers";

/** What a user can do in a chat. Each is one transaction, and resolves once that is stored. */
export interface Turns extends Omit<Scheduler, "wake" | "abort"> {
  /** Sends a draft, or runs it as a command. Resolves to the chat's id if a message was stored. */
  submit(submission: Submission): Promise<Result<string | undefined>>;
  send(outgoing: Outgoing): Promise<Sent>;
  addGuestMessage(chatId: string, message: GuestMessage): Promise<void>;
  /** For a request that belongs to no chat. It passes the same seam as a chat's. */
  stream: StreamFunction;
  /** The same, for work that a project's hooks must see. */
  streamAt(site: RequestSite): StreamFunction;
  /** Passes that seam with texts for a model that does not chat: one that speaks or embeds. */
  screen(
    site: RequestSite,
    model: ModelRef,
    texts: readonly string[],
  ): Promise<Result<string[], Failure>>;
  /** Makes the request that a module's hook stopped, without that module's hooks. */
  sendWithout(message: Message, moduleId: string): Promise<void>;
  stop(chatId: string): Promise<void>;
  decide(message: Message, callId: string, decision: Decision, args?: string): Promise<void>;
  /** Lets a tool run without asking, in the message's chat or in all, and runs the call. */
  allow(
    message: Message,
    call: { callId: string; args?: string },
    tool: ToolRef,
    where: Where,
  ): Promise<void>;
  /** Makes a tool that was allowed for the chat ask again. */
  disallow(chatId: string, tool: ToolRef): Promise<void>;
  sendResult(message: Message, callId: string): Promise<void>;
  /** What the interface of a call's tool can ask of the chat. */
  hostApp(
    message: Pick<Message, "id" | "chatId">,
    call: Pick<CallPart, "callId" | "tool">,
  ): Promise<AppHost>;
  resume(message: Message, model: ModelRef | undefined): Promise<void>;
  takeOver(message: Message): Promise<void>;
  /** Takes a queued message back into the chat's draft. */
  unqueue(message: Message): Promise<void>;
  interject(message: Message): Promise<void>;
  /** The chat's next request, without its messages. The chat need not be stored. */
  opening(chat: Partial<Chat>, model: ModelRef): Promise<ModelRequest>;
  /** What the model gets for a file. Undefined for one that is not in the next request. */
  fileAsSent(setup: ChatSetup, next: NextMessage, file: FilePart): Promise<SentFile | undefined>;
  /** Sends the messages that wait behind an interrupted answer. */
  sendHeld(chatId: string): Promise<void>;

  retry(message: Message, model: ModelRef | undefined): Promise<void>;
  /** Fills in an answer that failed before it had anything, and retries any other. */
  tryAgain(message: Message, model: ModelRef | undefined): Promise<void>;
  answer(prompt: Message, model: ModelRef | undefined): Promise<void>;
  edit(
    message: Message,
    text: string,
    replaced?: readonly number[],
    without?: readonly string[],
  ): Promise<Message>;
  /** Resolves to the undo. */
  remove(message: Message): Promise<() => Promise<void>>;
  show(messageId: string): Promise<Message | undefined>;
  pick(answer: Message): Promise<void>;
  fork(chatId: string, messageId?: string): Promise<string | undefined>;

  addDivider(chatId: string): Promise<void>;
  /** False if there is nothing to summarise. */
  summarise(chatId: string, model: ModelRef | undefined): Promise<boolean>;
  summariseOlder(chat: Chat, model: ModelRef | undefined, windowTokens?: number): Promise<boolean>;
  leaveOutOlder(chat: Chat, windowTokens?: number): Promise<string[]>;
  setExcluded(chatId: string, ids: readonly string[], excluded: boolean): Promise<void>;
  sendToHandler(answer: Message, url: string): Promise<void>;
  runCode(chatId: string, console: ToolRef, code: string): Promise<void>;
  /** Answers another agent's MCP request. A call resolves when it has ended, and is stopped by the signal. */
  answerAgent(request: AgentRequest, signal: AbortSignal): Promise<Result<JsonObject>>;
  /** `tools` together with those whose mention the user added to `before`. */
  withMentioned(
    tools: readonly ToolRef[],
    text: string,
    before: string,
  ): Promise<{ tools: ToolRef[]; unknown: string[] }>;
}

export function createTurns(deps: Dependencies): Turns {
  const { store } = deps;
  const scheduler = createScheduler(
    deps,
    // No other tab is to hear of a temporary chat.
    new BroadcastChannel(
      amongPeers(`whittle-turns-${store.isTemporary ? newId() : store.deviceId}`),
    ),
  );

  async function thenWake<T>(chatId: string, write: Promise<T>): Promise<T> {
    const value = await write;
    scheduler.wake(chatId);
    return value;
  }
  const addFromApp = (chatId: string, fields: Partial<MessageFields>): Promise<void> =>
    thenWake(
      chatId,
      store.write(async (tx) => {
        const leaf = await closeLeaf(tx, chatId);
        await append(tx, chatId, leaf, {
          role: "app",
          parts: [],
          deviceId: store.deviceId,
          ...fields,
        });
      }),
    );

  async function sendAndWake(outgoing: Outgoing): Promise<Sent> {
    const sent = await send(deps, outgoing);
    scheduler.wake(sent.chatId);
    return sent;
  }

  return {
    ...scheduler,
    submit: (submission) => submit(deps, sendAndWake, submission),
    send: sendAndWake,
    addGuestMessage: (chatId, message) => thenWake(chatId, addGuestMessage(store, chatId, message)),
    stream: streamFor(deps, "other"),
    streamAt: (site) => streamFor(deps, site.purpose, site.chat, site),
    screen: (...args) => screenTexts(deps, ...args),
    sendWithout: (message, id) => thenWake(message.chatId, sendWithout(store, message, id)),
    stop: (chatId) =>
      thenWake(
        chatId,
        writePatiently(store, () =>
          stop(store, chatId).catch((error: unknown) => {
            // With no room to note it, the request and its tools must end all the same.
            scheduler.abort(chatId);
            throw error;
          }),
        ),
      ),
    decide: (message, ...rest) => thenWake(message.chatId, decide(store, message, ...rest)),
    allow: (message, ...rest) => thenWake(message.chatId, allow(deps, message, ...rest)),
    disallow: (chatId, tool) => setAllowedInChat(store, chatId, tool, undefined),
    sendResult: (message, callId) => thenWake(message.chatId, sendResult(store, message, callId)),
    hostApp: async (message, call) =>
      (await import("./calls/calls-from-apps")).hostFor(deps, message, call, sendAndWake),
    resume: (message, model) => thenWake(message.chatId, resume(store, message, model)),
    takeOver: (message) => thenWake(message.chatId, takeOver(store, message)),
    unqueue: (message) => thenWake(message.chatId, unqueue(store, message)),
    interject: (message) => thenWake(message.chatId, interject(store, message)),
    async opening(fields, model) {
      const chat = newChat(fields);
      const request = {
        model,
        turns: [],
        ...openingOf(await readBasis(deps, chat, chat.leafId, model)),
      };
      const passed = await passRequest(deps, { purpose: "answer", chat }, request);
      return passed.ok ? passed.value : request;
    },
    fileAsSent: (setup, ...rest) => fileAsSent(deps, newChat(setup), ...rest),
    sendHeld: (chatId) =>
      thenWake(
        chatId,
        store.write((tx) => releaseHeld(tx, chatId)),
      ),

    retry: (message, model) => thenWake(message.chatId, retry(store, message, model)),
    tryAgain: (message, model) => thenWake(message.chatId, tryAgain(store, message, model)),
    answer: (prompt, model) => thenWake(prompt.chatId, answer(store, prompt, model)),
    edit: (message, ...rest) => thenWake(message.chatId, edit(deps, message, ...rest)),
    remove: (message) => thenWake(message.chatId, remove(store, message)),
    show: (messageId) => showMessage(store, messageId),
    pick: (answer) => pickAnswer(store, answer),
    fork: (chatId, messageId) => fork(store, chatId, messageId),

    addDivider: (chatId) => addFromApp(chatId, { kind: "divider" }),
    async summarise(chatId, model) {
      const chat = await store.read.get("chats", chatId);
      if ((await readContext(store.read, chat?.leafId ?? null)).length === 0) return false;
      await addFromApp(chatId, { kind: "summary", status: "queued", model });
      return true;
    },
    summariseOlder: (chat, ...rest) => thenWake(chat.id, summariseOlder(store, chat, ...rest)),
    leaveOutOlder: (chat, windowTokens) => leaveOutOlder(store, chat, windowTokens),
    setExcluded: (...args) => setExcluded(store, ...args),
    sendToHandler: ({ id, chatId }, handlerUrl) =>
      addFromApp(chatId, { kind: "handler", status: "queued", handlerUrl, sourceId: id }),
    runCode(chatId, tool, code) {
      const name = splitToolRef(tool).name ?? tool;
      const args = JSON.stringify({ code });
      return addFromApp(chatId, {
        kind: "run",
        status: "waiting",
        parts: [
          { type: "call", callId: newId(), name, tool, args, state: "pending", approved: true },
        ],
      });
    },
    answerAgent: async (...args) =>
      (await import("./agents/answers")).answerAgent(
        deps,
        (chatId) => scheduler.wake(chatId),
        ...args,
      ),
    async withMentioned(tools, text, before) {
      const { refs, unknown } = await findMentioned(deps, addedNames(text, before), tools);
      return { tools: withTools(tools, refs), unknown };
    },
  };
}
