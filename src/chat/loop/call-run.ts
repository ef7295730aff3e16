import {
  type CallPart,
  callsOf,
  type Chat,
  type FilePart,
  filesOf,
  isReadable,
  isUnfinished,
  type Message,
  needsApproval,
  type Part,
  type ToolResult,
} from "../../domain";
import { messageOf } from "../../lib";
import { projectOf } from "../context/request";
import type { Dependencies } from "./dependencies";
import { writePatiently } from "./patient-write";
import { passSeam } from "./seams";

/** The parts with one call changed, if it is in the expected state. */
export function changeCall(
  parts: readonly Part[],
  callId: string,
  expected: CallPart["state"],
  patch: Partial<CallPart>,
): Part[] {
  return parts.map((part) =>
    part.type === "call" && part.callId === callId && part.state === expected
      ? { ...part, ...patch }
      : part,
  );
}

/** Runs an approved call. It is stored as started first, so that it never runs twice. */
export async function runCall(
  deps: Dependencies,
  chat: Chat,
  messageId: string,
  callId: string,
  signal: AbortSignal,
): Promise<void> {
  const { store } = deps;
  const call = await store.write(async (tx) => {
    const message = await tx.get("messages", messageId);
    if (!message || !isUnfinished(message) || message.deviceId !== store.deviceId) return;
    const found = callsOf(message.parts).find((candidate) => candidate.callId === callId);
    if (found?.state !== "pending") return;
    const parts = changeCall(message.parts, callId, "pending", { state: "running" });
    const status: Message["status"] = callsOf(parts).some(needsApproval) ? "waiting" : "streaming";
    await tx.update("messages", messageId, { parts, status });
    return found;
  });
  if (!call) return;

  const result = await execute(deps, chat, messageId, call, signal).catch((error: unknown) => ({
    ok: false,
    text: `The tool could not be started: ${messageOf(error)}`,
  }));
  await writePatiently(store, () =>
    store.write((tx) =>
      tx.update("messages", messageId, ({ parts }) => ({
        parts: changeCall(parts, callId, "running", { state: "done", result }),
      })),
    ),
  );
}

async function execute(
  deps: Dependencies,
  chat: Chat,
  messageId: string,
  call: CallPart,
  signal: AbortSignal,
): Promise<ToolResult> {
  const { store } = deps;
  const toolbox = await deps.toolbox();
  const [tool] = await toolbox.resolve(call.tool ? [call.tool] : []);
  if (!tool) return { ok: false, text: `The tool ${call.name} no longer exists.` };
  const args = await toolbox.checkArguments(tool, call.args);
  if (!args.ok) return { ok: false, text: args.error };
  const files = async (): Promise<FilePart[]> => {
    const [branch, project] = await Promise.all([
      store.read.branch(messageId),
      projectOf(store, chat),
    ]);
    const attached = branch.filter(isReadable).flatMap(({ parts }) => filesOf(parts));
    return [...(project?.files ?? []), ...attached];
  };
  const event = { chat, messageId, tool, args: args.value };
  const { refusal } = await passSeam(deps, "beforeCall", event);
  if (refusal !== undefined) return { ok: false, text: refusal };
  const result = await toolbox.run(tool.ref, args.value, { chatId: chat.id, files, signal });
  return (await passSeam(deps, "afterCall", { ...event, result })).result;
}
