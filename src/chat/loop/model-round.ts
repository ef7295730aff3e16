import {
  addUsage,
  callsOf,
  type Chat,
  type Failure,
  type Message,
  type ModelRef,
  needsApproval,
  type Part,
  phrase,
  stopCalls,
} from "../../domain";
import { fail, ok, once, type Result } from "../../lib";
import type { ModelRequest, StreamEvent } from "../../providers";
import type { Patch } from "../../store";
import type { Situation } from "../../tools";
import { mayRunAlone } from "../calls/approval";
import { buildRequest, readBasis, type RequestBasis } from "../context/request";
import { resultsToSetAside, setAside } from "../context/set-aside";
import { startWriting } from "./answer-writer";
import type { Dependencies } from "./dependencies";
import { collectRound } from "./round-parts";
import { streamFor } from "./seams";
import { transcribeRecordings } from "./transcripts";

export const NO_MODEL: Failure = {
  kind: "no-model",
  message: phrase("turn.no-model"),
  fix: phrase("turn.connect-provider"),
};

/** Makes one request for the answer, and stores the reply with its calls validated. */
export async function runModelRound(
  deps: Dependencies,
  chat: Chat,
  queued: Message,
  control: AbortController,
): Promise<void> {
  const model = queued.model ?? (await deps.models.defaultModel());
  const prepared =
    model === undefined ? fail(NO_MODEL) : await prepare(deps, chat, queued, model, control.signal);
  const answer = prepared.ok ? prepared.value.answer : queued;
  const round = collectRound(deps.store, answer.parts);
  const writer = startWriting(deps, answer, () => round.parts(), control);
  if (!prepared.ok) return writer.finish({ status: "failed", failure: prepared.error });

  const { basis, request } = prepared.value;
  const { tools } = basis;
  const toolbox = tools.size > 0 ? await deps.toolbox() : undefined;
  // Most answers call none of the standard set, so those get a sandbox only once the model names one.
  for (const { ref } of basis.listed.values())
    if (!chat.standard?.tools.includes(ref)) toolbox?.warm(ref);

  let startedAt = Date.now();
  let last: StreamEvent = { type: "stopped" };
  const stream = streamFor(deps, "answer", chat, { without: answer.withoutHooks });
  for await (const event of stream(request, control.signal)) {
    last = event;
    writer.wait.set(event.type === "retrying" || event.type === "preparing" ? event : undefined);
    if (event.type === "retrying") startedAt = event.atMs;
    if (event.type === "image" || event.type === "file") await round.keep(event);
    const named = event.type === "call" && tools.get(event.name ?? "");
    if (named) toolbox?.warm(named.ref);
    round.add(event);
    if ("part" in event) writer.touch();
  }

  const usage = round.usage();
  const totals: Patch<Message> = {
    model,
    usage: addUsage(answer.usage, usage),
    // A provider that searches counts the chat again for each search.
    contextTokens: usage && !usage.searches ? usage.input + usage.output : undefined,
    durationMs: (answer.durationMs ?? 0) + Math.max(0, Date.now() - startedAt),
  };
  const parts = round.parts();
  if (last.type === "done") {
    const branch = once(() => deps.store.read.branch(answer.id));
    const checked = await Promise.all(
      parts.map((part) => checkCall({ deps, chat, basis, branch }, part)),
    );
    const fresh = checked.slice(answer.parts.length);
    return writer.finish({ ...totals, parts: checked, ...outcomeOf(fresh, last.finish) });
  }
  const failure = last.type === "failed" ? last.failure : undefined;
  const tooMany =
    failure?.kind === "context-too-long" ? resultsToSetAside(basis, request, true) : [];
  if (tooMany.length > 0 && parts.length === answer.parts.length) {
    // It stays `streaming`, and so is asked again.
    await writer.finish(totals);
    return setAside(deps.store, tooMany);
  }
  const unsent = failure?.kind === "offline" && parts.length === answer.parts.length;
  const status = unsent ? "queued" : failure ? "failed" : "stopped";
  return writer.finish({ ...totals, parts: stopCalls(parts), status, failure });
}

/** The request, after recordings were transcribed and old results have given way where the window is filling up. */
async function prepare(
  deps: Dependencies,
  chat: Chat,
  answer: Message,
  model: ModelRef,
  signal: AbortSignal,
): Promise<Result<{ answer: Message; basis: RequestBasis; request: ModelRequest }, Failure>> {
  const { store } = deps;
  let basis = await readBasis(deps, chat, answer.id, model);
  if (answer.parts.length === 0) {
    const transcribed = await transcribeRecordings(deps, basis, signal);
    if (!transcribed.ok) return transcribed;
    if (transcribed.value) basis = await readBasis(deps, chat, answer.id, model);
  }
  const request = await buildRequest(store, basis, answer);
  const tooMany = resultsToSetAside(basis, request, false);
  if (tooMany.length === 0) return ok({ answer, basis, request });
  await setAside(store, tooMany);
  const changed = (await store.read.get("messages", answer.id)) ?? answer;
  const roomy = await readBasis(deps, chat, answer.id, model);
  return ok({ answer: changed, basis: roomy, request: await buildRequest(store, roomy, changed) });
}

function outcomeOf(fresh: readonly Part[], finish: string | null): Patch<Message> {
  const calls = callsOf(fresh);
  if (calls.some(needsApproval)) return { status: "waiting", finish: finish ?? undefined };
  // Asking again after a cut-off call would most likely be cut off at the same place.
  const goesOn = calls.some((call) => call.approved) || (calls.length > 0 && finish !== "length");
  return { status: goesOn ? "streaming" : "done", finish: finish ?? undefined };
}

/** A call that cannot run is finished at once, with a result that tells the model why. */
async function checkCall(
  round: {
    deps: Dependencies;
    chat: Chat;
    basis: RequestBasis;
    branch: Situation["branch"];
  },
  part: Part,
): Promise<Part> {
  const { deps, chat, branch } = round;
  const { tools, listed } = round.basis;
  if (part.type !== "call" || part.state !== "streaming") return part;
  const tool = tools.get(part.name);
  if (!tool) {
    const known =
      tools.size > 0
        ? `The tools are: ${[...listed.keys()].join(", ")}.`
        : "This chat has no tools.";
    const text = `There is no tool named ${JSON.stringify(part.name)}. ${known}`;
    return { ...part, state: "done", result: { ok: false, text } };
  }
  const toolbox = await deps.toolbox();
  const checked = await toolbox.checkArguments(tool, part.args);
  if (!checked.ok)
    return { ...part, tool: tool.ref, state: "done", result: { ok: false, text: checked.error } };
  const approved = await mayRunAlone(deps, chat, tool.ref, checked.value, branch);
  return {
    ...part,
    tool: tool.ref,
    state: "pending",
    approved,
    inOrder: tool.usesFiles || undefined,
  };
}
