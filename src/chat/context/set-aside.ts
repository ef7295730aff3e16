import { type CallPart, type FilePart, modelCallsOf } from "../../domain";
import type { ModelRequest } from "../../providers";
import type { Store } from "../../store";
import { storeFile } from "../../library";
import { changeCall } from "../calls/call-parts";
import { readerIn } from "./chat-tools";
import { estimateTextTokens } from "./context";
import type { RequestBasis } from "./request";
import { safeName } from "./tool-names";

/** Past this share of the window, old results give way, down to the next. The gap keeps the request's start the same for many rounds. */
const FULL_SHARE = 0.75;
const ROOMY_SHARE = 0.5;
const UNKNOWN_WINDOW_TOKENS = 128_000;
const SMALLEST_RESULT_CHARS = 1000;

type Choice = { messageId: string; call: CallPart };

/**
 * The results that should give way to a reference, oldest first. None do unless the model has a tool
 * with which to read them again. `wasRefused` says that the provider has found the request too long.
 */
export function resultsToSetAside(
  { context, info, tools }: RequestBasis,
  request: ModelRequest,
  wasRefused: boolean,
): Choice[] {
  const calls = context.flatMap(({ id, parts }) =>
    modelCallsOf(parts).map((call) => ({ messageId: id, call })),
  );
  const large = calls.filter(
    ({ call }) =>
      !call.setAside && !call.withheld && (call.result?.text.length ?? 0) >= SMALLEST_RESULT_CHARS,
  );
  if (large.length === 0 || readerIn(tools) === undefined || info?.tools === false) return [];

  let tokens = tokensOf(request);
  const windowTokens = wasRefused ? tokens : (info?.contextTokens ?? UNKNOWN_WINDOW_TOKENS);
  if (tokens < FULL_SHARE * windowTokens) return [];
  const answer = context.at(-1);
  const isUnread = ({ messageId, call }: Choice): boolean =>
    messageId === answer?.id && call.round === answer.parts.at(-1)?.round;
  return large.filter((choice) => {
    // What the model has not read yet stays, unless the request cannot fit with it.
    if (tokens < (isUnread(choice) ? 1 : ROOMY_SHARE) * windowTokens) return false;
    tokens -= estimateTextTokens(choice.call.result?.text ?? "");
    return true;
  });
}

function tokensOf({ system, tools, turns }: ModelRequest): number {
  const texts = turns.flatMap(({ parts }) =>
    parts.map((part) =>
      part.type === "call"
        ? JSON.stringify(part.args) + part.result.text
        : "text" in part
          ? part.text
          : "",
    ),
  );
  return texts.reduce(
    (sum, text) => sum + estimateTextTokens(text),
    estimateTextTokens(system + JSON.stringify(tools)),
  );
}

/** Makes each result a file in the workspace. The user still sees all of it on its call. */
export async function setAside(store: Store, choices: readonly Choice[]): Promise<void> {
  const files = new Map<Choice, FilePart>();
  for (const choice of choices) {
    const file = await storeFile(store, "result.txt", new Blob([choice.call.result?.text ?? ""]));
    files.set(choice, {
      ...file,
      name: `results/${safeName(choice.call.name)}-${file.fileId.slice(0, 6)}.txt`,
    });
  }
  await store.write(async (tx) => {
    for (const [{ messageId, call }, file] of files)
      await tx.update("messages", messageId, ({ parts }) => ({
        parts: changeCall(parts, call.callId, "done", { setAside: file }),
      }));
  });
}
