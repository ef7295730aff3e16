import type { RequestMessage } from "whittle";
import { fail, isObject, ok, parseJson, type Result } from "../../lib";
import type { ModelRequest } from "../../providers";

type Turns = ModelRequest["turns"];
type RequestPart = Turns[number]["parts"][number];

/** Providers refuse an empty text. */
const REMOVED = "[Removed]";

function textsOf(part: RequestPart, role: "user" | "assistant"): RequestMessage[] {
  if (part.type === "call")
    return [
      { role: "call", text: JSON.stringify(part.args) },
      { role: "result", text: part.result.text },
    ];
  if (!("text" in part) || !part.text) return [];
  return [{ role: part.type === "text" ? role : "reasoning", text: part.text }];
}

/** Every text of a request's turns, in order, as a hook gets them. */
export function messagesOf(turns: Turns): RequestMessage[] {
  return turns.flatMap(({ role, parts }) => parts.flatMap((part) => textsOf(part, role)));
}

/** The turns with the texts that a hook returned in the places of `messagesOf`. */
export function withMessages(turns: Turns, messages: readonly { text: string }[]): Result<Turns> {
  const given = messagesOf(turns);
  if (messages.length !== given.length)
    return fail(
      `It returned ${messages.length} messages for ${given.length}. Change their text, and keep their number.`,
    );
  if (
    given.some(({ role }, at) => role === "call" && !isObject(parseJson(messages[at]?.text ?? "")))
  )
    return fail("It left a call's arguments as something other than a JSON object.");

  let next = 0;
  const take = (): string => messages[next++]?.text ?? "";
  function changed(part: RequestPart): RequestPart {
    if (part.type === "call")
      return {
        ...part,
        args: JSON.parse(take()) as never,
        result: { ...part.result, text: take() },
      };
    if (!("text" in part) || !part.text) return part;
    const text = take();
    // A signature or a citation holds only for the text that it came with, and may repeat it.
    return text === part.text ? part : { type: part.type, text: text.trim() ? text : REMOVED };
  }
  return ok(turns.map((turn) => ({ ...turn, parts: turn.parts.map(changed) })) as Turns);
}
