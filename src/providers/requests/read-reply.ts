import { createParser } from "eventsource-parser";
import { type Failure, LIMITS, phrase } from "../../domain";
import { formatBytes, isObject, parseUnrounded } from "../../lib";
import type { Finish, StreamEvent } from "../contract";
import type { ChunkReader } from "../protocols/adapter";
import type { ReplyWriter } from "../replies/reply-writer";
import { type Connection, withoutSecrets } from "../setup/connection";
import { readError, type Setback } from "./provider-error";

/** How a reply ended. With a setback, what was read before it still stands. */
export interface Ending {
  finish: Finish | null;

  setback?: Setback;
}

/** The state of one reply, which lasts across its pauses. */
export interface Reading {
  writer: ReplyWriter;
  chunks: ChunkReader;
}

const EXCERPT_CHARS = 200;

/** Yields the parts of a reply as they arrive. `onBytes` is told of each sign of life. */
export async function* readReply(
  response: Response,
  connection: Connection,
  { writer, chunks }: Reading,
  onBytes: () => void,
): AsyncGenerator<StreamEvent, Ending> {
  /** Lines outside any event: a whole JSON reply, an error after the events, or a web page. */
  let stray = "";
  let sawEvent = false;
  let charsSinceEvent = 0;
  const isOver = (): boolean =>
    writer.closed || writer.error !== undefined || writer.bytes > LIMITS.answerBytes;

  const parser = createParser({
    onEvent({ event, data }) {
      if (isOver()) return;
      [sawEvent, charsSinceEvent] = [true, 0];
      const chunk = parseUnrounded(data);
      if (isObject(chunk)) chunks.read(chunk);
      else if (data.trim() === "[DONE]") writer.complete = writer.closed = true;
      if (event === "error") writer.error ??= isObject(chunk) ? chunk : { message: data };
    },
    onError({ line }) {
      stray += `${line ?? ""}\n`;
    },
  });

  const reader = response.body?.getReader();
  const decoder = new TextDecoder();
  let dropped = false;
  try {
    while (reader && !isOver() && charsSinceEvent <= LIMITS.answerBytes) {
      const next = await reader.read().catch(() => undefined);
      dropped = next === undefined;
      if (!next || next.done) break;
      onBytes();
      const text = decoder.decode(next.value, { stream: true });
      charsSinceEvent += text.length;
      parser.feed(text);
      for (const event of writer.take()) yield event;
    }
  } finally {
    void reader?.cancel().catch(() => undefined);
  }

  const tooLarge = Math.max(writer.bytes, charsSinceEvent) > LIMITS.answerBytes;
  if (!tooLarge && !isOver()) {
    parser.feed("\n\n");
    for (const chunk of [parseUnrounded(stray)].flat()) if (isObject(chunk)) chunks.read(chunk);
  }
  chunks.end?.();
  for (const event of writer.take()) yield event;

  const ending = { finish: writer.finish };
  if (writer.error) return { ...ending, setback: readError(connection, writer.error) };
  if (tooLarge) return { ...ending, setback: { failure: TOO_LARGE } };
  if (writer.oddReason) return { ...ending, setback: endedOddly(connection, writer.oddReason) };
  if (writer.complete) return ending;
  const failure = sawEvent || dropped || !stray ? cutOff(connection) : notAnApi(connection, stray);
  return { ...ending, setback: { failure } };
}

const TOO_LARGE: Failure = {
  kind: "limit",
  message: phrase("turn.answer-too-large", { limit: formatBytes(LIMITS.answerBytes) }),
  fix: phrase("turn.ask-for-less"),
};

/** An ending that is not known to be a good one is never taken for one. */
function endedOddly({ name }: Connection, reason: string): Setback {
  const detail = reason.slice(0, EXCERPT_CHARS);
  if (reason === "insufficient_system_resource") {
    const [message, fix] = [phrase("provider.overloaded", { name }), phrase("provider.retry-soon")];
    return { failure: { kind: "server-down", message, detail, fix }, retry: {} };
  }
  const failure: Failure = /^(NO_IMAGE|IMAGE_OTHER)$/.test(reason)
    ? {
        kind: "other",
        message: phrase("provider.no-image", { name }),
        fix: phrase("provider.reword"),
      }
    : {
        kind: "cut-off",
        message: phrase("provider.ended-early", { name }),
        fix: phrase("turn.continue-or-retry"),
      };
  return { failure: { ...failure, detail } };
}

function cutOff({ name }: Connection): Failure {
  return {
    kind: "cut-off",
    message: phrase("provider.cut-off", { name }),
    fix: phrase("turn.continue-or-retry"),
  };
}

function notAnApi(connection: Connection, body: string): Failure {
  return {
    kind: "other",
    message: phrase("provider.not-an-answer", { name: connection.name }),
    detail: withoutSecrets(body, connection).trim().slice(0, EXCERPT_CHARS),
    fix: phrase("provider.check-protocol", { address: connection.base.href }),
  };
}
