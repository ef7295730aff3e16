import {
  type CallPart,
  callsOf,
  type Chat,
  isUnfinished,
  keepsToItself,
  needsApproval,
  type Part,
  stopCalls,
  type ToolRef,
  type ToolResult,
} from "../../domain";
import { messageOf } from "../../lib";
import { type CallWorkspace, openWorkspace, type RunResult } from "../../tools";
import { readWorkspace } from "../context/chat-files";
import { documentFiles } from "../documents/in-requests";
import { skillFiles } from "../knowledge/skills";
import { callKey } from "../loop/activity";
import type { Dependencies } from "../loop/dependencies";
import { writePatiently } from "../loop/patient-write";
import { passSeam } from "../loop/seams";
import { folderCall } from "../retrieval/folder-call";
import { labelSources } from "../web/source-labels";
import { changeCall, whileRunning } from "./call-parts";
import { callsFromCode } from "./calls-from-code";
import { speakOnCall } from "./live-call";

/** Where a call runs. */
export interface CallSite {
  deps: Dependencies;
  chat: Chat;
  messageId: string;
  signal: AbortSignal;
  /** Set for a call that code made. */
  caller?: {
    workspace: CallWorkspace;
    /** The tools that wait for this call, outermost first. */
    chain: readonly ToolRef[];
    /** How many more calls the outermost one's code may lead to. */
    budget: { calls: number };
  };
}

/** Of a result that went to code, this much is stored for the user to see. */
const INNER_RESULT_CHARS = 2000;

/** Runs an approved call, unless it has been started. It is stored as started first, so that it never runs twice. */
export async function runCall(site: CallSite, callId: string): Promise<RunResult | undefined> {
  const { deps, chat, messageId, caller } = site;
  const { store } = deps;
  const call = await store.write(async (tx) => {
    const message = await tx.get("messages", messageId);
    if (!message || !isUnfinished(message) || message.deviceId !== store.deviceId) return;
    const found = callsOf(message.parts).find((candidate) => candidate.callId === callId);
    if (found?.state !== "pending") return;
    await tx.update(
      "messages",
      messageId,
      whileRunning(
        changeCall(message.parts, callId, "pending", { state: "running", idle: undefined }),
      ),
    );
    return found;
  });
  if (!call) return undefined;

  const ended = new AbortController();
  const signal = AbortSignal.any([site.signal, ended.signal]);
  const voice = speakOnCall(deps.activity, callKey(messageId, callId), signal);
  const folder = folderCall(store, chat, { signal, askUser: voice.askUser });
  const workspace = openWorkspace(store, async () =>
    caller
      ? (await caller.workspace.list()).values()
      : [
          ...(await skillFiles(store, messageId)),
          ...(await folder.among((await readWorkspace(store, chat, messageId)).files.values())),
          ...(await documentFiles(store, chat.id)),
        ],
  );
  const { json, ...outcome } = await execute({ ...site, signal }, call, workspace, voice)
    .then((result) => folder.settle(result))
    .catch((error: unknown): RunResult => ({
      ok: false,
      text: `The tool could not be started: ${messageOf(error)}`,
    }))
    .finally(() => ended.abort());
  const result = { ...workspace.changes(), ...outcome };
  caller?.workspace.adopt(result);
  await writePatiently(store, () =>
    store.write((tx) =>
      tx.update("messages", messageId, (message) => {
        const done = { state: "done", result: caller ? abridged(result) : result } as const;
        const parts = stopCallsOf(callId, changeCall(message.parts, callId, "running", done));
        // Only a call from its code can have been what the message was waiting for.
        return message.status === "waiting" &&
          callsOf(message.parts).some((inner) => inner.callerId === callId && needsApproval(inner))
          ? whileRunning(parts)
          : { parts };
      }),
    ),
  );
  return { ...result, json };
}

/** The mark is gone from the database before the call goes on, so a call that has acted never starts again. */
async function whileIdle<T>(site: CallSite, callId: string, wait: () => Promise<T>): Promise<T> {
  const mark = (idle: true | undefined): Promise<unknown> =>
    site.deps.store.write((tx) =>
      tx.update("messages", site.messageId, ({ parts }) => ({
        parts: changeCall(parts, callId, "running", { idle }),
      })),
    );
  await mark(true);
  return wait().finally(() => mark(undefined));
}

/** Ends the calls that this one's code made and did not wait for. */
function stopCallsOf(callId: string, parts: readonly Part[]): Part[] {
  return parts.flatMap((part) =>
    part.type === "call" && part.callerId === callId ? stopCalls([part]) : part,
  );
}

/** The code got all of it. Two hundred whole results would make the message too large to rewrite at each step. */
function abridged({ text, views, logs, hooked, ...rest }: ToolResult): ToolResult {
  const pictures = views?.filter(
    ({ kind }) => kind === "chart" || kind === "image" || kind === "html" || kind === "memory",
  );
  return {
    ...rest,
    text: text.length > INNER_RESULT_CHARS ? `${text.slice(0, INNER_RESULT_CHARS)}…` : text,
    ...(hooked && { hooked: { ...hooked, text: hooked.text?.slice(0, INNER_RESULT_CHARS) } }),
    ...(pictures?.length && { views: pictures }),
  };
}

async function execute(
  site: CallSite,
  call: CallPart,
  workspace: CallWorkspace,
  voice: ReturnType<typeof speakOnCall>,
): Promise<RunResult> {
  const { deps, chat, messageId, signal } = site;
  const toolbox = await deps.toolbox();
  const [tool] = await toolbox.resolve(call.tool ? [call.tool] : []);
  if (!tool) return { ok: false, text: `The tool ${call.name} no longer exists.` };
  if (tool.isPersonal && keepsToItself(chat))
    return { ok: false, text: `${call.name} cannot be used in a temporary or live chat.` };
  const args = await toolbox.checkArguments(tool, call.args);
  if (!args.ok) return { ok: false, text: args.error };
  const event = { chat, messageId, tool, args: args.value };
  const { refusal } = await passSeam(deps, "beforeCall", { ...event, askUser: voice.askUser });
  if (refusal !== undefined) return { ok: false, text: refusal };
  const { json, ...returned } = await toolbox.run(tool.ref, args.value, {
    ...{ chatId: chat.id, messageId, workspace, signal, wantsValue: site.caller !== undefined },
    ...voice,
    whileIdle: (wait) => whileIdle(site, call.callId, wait),
    labelSources: (sources) => labelSources(deps.store, messageId, sources),
    ...callsFromCode(site, call, workspace, runCall),
  });
  const { adjustments } = args;
  const result = { ...returned, ...workspace.changes(), ...(adjustments && { adjustments }) };
  const passed = (await passSeam(deps, "afterCall", { ...event, result })).result;
  // Code must not get round a change that was made to the result.
  return passed.text === result.text ? { ...passed, json } : passed;
}
