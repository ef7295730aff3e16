import type { JsonObject } from "../../lib";
import {
  contentParts,
  label,
  object,
  objects,
  printed,
  roleOf,
  splitThinking,
  text,
  timeMs,
} from "../import/fields";
import {
  type Format,
  inSequence,
  type SourceMessage,
  type SourcePart,
} from "../import/source-chat";

/** A backup of the app's stores. Its keys, under `access-control`, are never read. */
export const nextChat: Format = {
  id: "nextchat",
  name: "NextChat",
  lists: [["chat-next-web-store", "sessions", "*"]],
  recognises: (value) => Array.isArray(value.messages) && ("topic" in value || "mask" in value),
  read(session) {
    const mask = object(session.mask);
    const model = label(object(mask.modelConfig).model);
    const updatedAtMs = timeMs(session.lastUpdate);
    const all = [...objects(mask.context), ...objects(session.messages)];
    const isSystem = (message: JsonObject): boolean => roleOf(message.role) === "system";
    return {
      id: label(session.id),
      title: text(session.topic),
      updatedAtMs,
      systemPrompt: all
        .filter(isSystem)
        .map(({ content }) => text(content))
        .join("\n\n"),
      messages: inSequence(
        all
          .filter((message) => !isSystem(message))
          .map((message, index) => ({
            ...readMessage(message),
            // Early versions numbered messages by the clock, so two can share an id.
            key: `${roleOf(message.role)} ${label(message.id) ?? `#${index}`}`,
            atMs: localTimeMs(text(message.date), updatedAtMs),
            model: label(message.model, model),
          })),
      ),
    };
  },
};

function readMessage(message: JsonObject): Omit<SourceMessage, "key"> {
  if (roleOf(message.role) === "user")
    return { role: "user", parts: contentParts(message.content) };
  const calls = objects(message.tools).flatMap((tool): SourcePart[] => {
    const { name, arguments: args } = object(tool.function);
    const call: SourcePart = { type: "call", name: text(name), args };
    const result = tool.errorMsg ?? tool.content;
    if (result === undefined) return [call];
    return [call, { type: "result", text: printed(result), failed: tool.isError === true }];
  });
  const { content } = message;
  if (message.isError === true) return { role: "assistant", parts: calls, error: printed(content) };
  const answer = typeof content === "string" ? splitThinking(content) : contentParts(content);
  return { role: "assistant", parts: [...calls, ...answer] };
}

const DAY_MS = 24 * 60 * 60_000;

/**
 * Dates are written in the user's locale, so `3/4/2024` has two readings. The session's last update
 * is exact, and decides: the later of the readings that are not after it.
 */
function localTimeMs(date: string, lastUpdateMs = Date.now()): number | undefined {
  const [a = 0, b = 0, c = 0, hour = 0, minute = 0, second = 0] = (date.match(/\d+/g) ?? []).map(
    Number,
  );
  const afternoon = /p\.?\s?m|下午|午後|오후/i.test(date);
  const twelveHour = afternoon || /a\.?\s?m|上午|午前|오전/i.test(date);
  const hours = twelveHour ? (hour % 12) + (afternoon ? 12 : 0) : hour;
  const orders =
    a > 31
      ? [[a, b, c]]
      : [
          [c, a, b],
          [c, b, a],
        ];
  const readings = orders
    .filter(([year = 0, month = 0]) => year > 2000 && month <= 12)
    .map(([year = 0, month = 0, day]) =>
      new Date(year, month - 1, day, hours, minute, second).getTime(),
    )
    // The time zone is unknown, hence a day's slack.
    .filter((time) => time <= lastUpdateMs + DAY_MS);
  return readings.length > 0 ? Math.min(Math.max(...readings), lastUpdateMs) : undefined;
}
