import {
  addUsage,
  BUILTIN_OWNER,
  type CallPart,
  callsOf,
  failureText,
  LIMITS,
  needsApproval,
  splitToolRef,
  type ToolRef,
} from "../../domain";
import { createLanes, fail, type JsonObject, ok, parseJson, type Result } from "../../lib";
import { ask, question, type StreamFunction } from "../../providers";
import type { Store } from "../../store";
import type { CallWorkspace, RunContext, RunResult, ToolInfo } from "../../tools";
import { offeredTools } from "../agents/offered-tools";
import { toolsOfChat } from "../context/chat-tools";
import { findable } from "../context/listed-tools";
import { NO_MODEL } from "../loop/model-round";
import { streamFor } from "../loop/seams";
import { mayRunAlone } from "./approval";
import { whileRunning } from "./call-parts";
import type { CallSite } from "./run-call";

type Run = (site: CallSite, callId: string) => Promise<RunResult | undefined>;

const STOPPED = "The call was stopped before it finished.";

/** What a running call's code can ask for: other tools, each as a call of its own, and the chat's model. */
export function callsFromCode(
  site: CallSite,
  outer: CallPart,
  workspace: CallWorkspace,
  run: Run,
): Required<Pick<RunContext, "callTool" | "askModel" | "findableTools">> {
  const { deps, chat, messageId, signal } = site;
  const { store } = deps;
  const chain = [...(site.caller?.chain ?? []), outer.tool ?? ""];
  const budget = site.caller?.budget ?? { calls: LIMITS.innerCalls };
  const tooMany = `One piece of code can make at most ${LIMITS.innerCalls} calls.`;
  const inLane = createLanes();
  let count = 0;

  async function find(name: string, anyTool: boolean): Promise<Result<ToolInfo>> {
    const isAgents = (await store.read.get("messages", messageId))?.kind === "agent";
    const own = await (isAgents ? offeredTools(deps) : toolsOfChat(deps, chat));
    const others = anyTool && !own.has(name) ? await (await deps.toolbox()).list() : [];
    const tool = own.get(name) ?? others.find((other) => other.name === name);
    if (!tool)
      return fail(
        `There is no tool named ${JSON.stringify(name)}. This chat has: ${[...own.keys()].join(", ")}.`,
      );
    // It would wait for a sandbox that waits for it.
    return chain.some((ref) => sandboxOf(ref) === sandboxOf(tool.ref))
      ? fail(`${name} cannot be called from here, because it is waiting for this code to end.`)
      : ok(tool);
  }

  async function call(
    tool: ToolInfo,
    name: string,
    json: string,
    args: JsonObject,
  ): Promise<Result<string>> {
    const approved = await mayRunAlone(deps, chat, tool.ref, args, () =>
      store.read.branch(messageId),
    );
    const callId = `${outer.callId}.${++count}`;
    const { round, withheld } = outer;
    const part: CallPart = {
      ...{ type: "call", callId, callerId: outer.callId, round, name, tool: tool.ref, args: json },
      ...{ state: "pending", approved, withheld },
    };
    await store.write((tx) =>
      tx.update("messages", messageId, ({ parts }) => {
        const at = parts.findIndex(
          (one) => one.type === "call" && one.callId === outer.callId && one.state === "running",
        );
        return at < 0 ? {} : whileRunning(parts.toSpliced(at, 0, part));
      }),
    );
    if (!approved) {
      const decided = await decision(store, messageId, callId, signal);
      if (decided?.state === "skipped") return fail(`The user chose not to run ${name}.`);
      if (!decided?.approved) return fail(STOPPED);
    }
    const result = signal.aborted
      ? undefined
      : await run({ ...site, caller: { workspace, chain, budget } }, callId);
    if (!result) return fail(STOPPED);
    return result.ok
      ? ok(result.json ?? jsonOf(result.text))
      : fail(`${name} failed: ${result.text}`);
  }

  return {
    async callTool(name, json, anyTool) {
      if (chain.length > LIMITS.innerCallDepth)
        return fail(`Calls from code can go at most ${LIMITS.innerCallDepth} levels deep.`);
      if (budget.calls-- <= 0) return fail(tooMany);
      const found = await find(name, anyTool);
      if (!found.ok) return found;
      const tool = found.value;
      const args = await (await deps.toolbox()).checkArguments(tool, json);
      if (!args.ok) return args;
      const start = (): Promise<Result<string>> => call(tool, name, json, args.value);
      return tool.usesFiles ? inLane("files", 1, start) : start();
    },
    findableTools: async () => findable(await toolsOfChat(deps, chat)),
    async askModel(prompt) {
      if (budget.calls-- <= 0) return fail(tooMany);
      const asking = (await store.read.get("messages", messageId))?.model ?? chat.model;
      const model = asking ?? (await deps.models.defaultModel());
      if (!model) return fail(failureText(NO_MODEL));
      const stream = streamFor(deps, "tool", chat);
      const counting: StreamFunction = async function* (request, control) {
        for await (const event of stream(request, control)) {
          if (event.type === "usage")
            await store.write((tx) =>
              tx.update("messages", messageId, ({ usage }) => ({
                model,
                usage: addUsage(usage, event.usage),
              })),
            );
          yield event;
        }
      };
      const reply = await ask(counting, question(model, "", prompt), signal);
      if (signal.aborted) return fail(STOPPED);
      return reply.ok ? reply : fail(failureText(reply.error));
    },
  };
}

/** The tools of one module share their sandboxes. Each console has its own. */
function sandboxOf(ref: ToolRef): string {
  const { owner } = splitToolRef(ref);
  return owner === BUILTIN_OWNER ? ref : owner;
}

/** A result that is only text is an object or a list if it reads as one. */
function jsonOf(text: string): string {
  const value = parseJson(text);
  return typeof value === "object" && value !== null ? text : JSON.stringify(text);
}

/** Resolves to the call once it no longer awaits approval, in whichever tab that was settled. */
async function decision(
  store: Store,
  messageId: string,
  callId: string,
  signal: AbortSignal,
): Promise<CallPart | undefined> {
  let wake = (): void => undefined;
  const poke = (): void => wake();
  const stopWatching = store.onChange((changes) => {
    if (changes.some(({ key }) => key === messageId)) poke();
  });
  signal.addEventListener("abort", poke);
  try {
    while (!signal.aborted) {
      const changed = new Promise<void>((resolve) => (wake = resolve));
      const parts = (await store.read.get("messages", messageId))?.parts ?? [];
      const call = callsOf(parts).find((one) => one.callId === callId);
      if (!call || !needsApproval(call)) return call;
      await changed;
    }
    return undefined;
  } finally {
    stopWatching();
    signal.removeEventListener("abort", poke);
  }
}
