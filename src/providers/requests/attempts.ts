import { addUsage, type Failure, LIMITS, phrase, type Usage } from "../../domain";
import { watchSilence } from "../../lib";
import type { StreamEvent, Turn } from "../contract";
import { type Adapter, loadAdapter, type Outgoing } from "../protocols/adapter";
import { ReplyWriter } from "../replies/reply-writer";
import type { Connection } from "../setup/connection";
import { concede } from "./concessions";
import { fetchDownloads } from "./downloads";
import { send } from "./http";
import { type Ending, type Reading, readReply } from "./read-reply";
import { addToReply, emptyReply, type Reply } from "./reply";
import { requestBody } from "./request-body";

/** An ending, with the request as it was last sent. */
export interface Outcome extends Ending {
  usage?: Usage;
  sent: Outgoing;
  hadOutput: boolean;
}

/** Each request after a pause pays for the whole reply so far. */
const MOST_PAUSES = 10;

/**
 * One reply. When the server refuses something that the app added, it is asked again without, and when
 * it pauses, it is asked to go on. `price` adds the cost to each request's usage.
 */
export async function* requestReply(
  connection: Connection,
  request: Outgoing,
  signal: AbortSignal,
  price?: Promise<(usage: Usage) => Usage>,
): AsyncGenerator<StreamEvent, Outcome> {
  const adapter = await loadAdapter(connection.protocol);
  const reply = emptyReply();
  let reading = startReading(adapter, request);
  let usage: Usage | undefined;
  for (let [sent, pauses] = [request, 0]; ;) {
    const post = { path: adapter.path(sent.listed.id), body: requestBody(adapter, sent) };
    const { finish, setback, hadOutput } = yield* attempt(connection, post, reading, reply, signal);
    const { writer } = reading;
    usage = addUsage(usage, writer.usage && price ? (await price)(writer.usage) : writer.usage);
    const conceding = setback && !hadOutput && concede(adapter, sent, setback.failure);
    const paused = !setback && writer.reason === "paused" && !writer.hasCalls;
    if (conceding) {
      sent = conceding;
      if (reply.parts.size === 0) reading = startReading(adapter, request);
    } else if (paused && pauses++ < MOST_PAUSES) {
      const { resumeToken } = writer;
      const turns = resumeToken ? request.turns : [...request.turns, asTurn(reply, request)];
      sent = { ...sent, turns, resumeToken, forceTool: undefined };
    } else {
      yield* fetchDownloads(connection, writer, signal);
      const ending = { finish, usage, sent, hadOutput: reply.parts.size > 0 };
      return { ...ending, setback: paused ? { failure: keptPausing(connection) } : setback };
    }
  }
}

function startReading(adapter: Adapter, { dialect }: Outgoing): Reading {
  const writer = new ReplyWriter();
  return { writer, chunks: adapter.reader(writer, dialect) };
}

function asTurn({ parts }: Reply, { model }: Outgoing): Turn {
  const said = [...parts.values()].filter(
    (part) => part.type === "text" || part.type === "reasoning",
  );
  return { role: "assistant", model, parts: said };
}

async function* attempt(
  connection: Connection,
  { path, body }: { path: string; body: string },
  reading: Reading,
  soFar: Reply,
  signal: AbortSignal,
): AsyncGenerator<StreamEvent, Omit<Outcome, "sent">> {
  reading.writer.beginRequest();
  const silence = watchSilence(LIMITS.answerSilenceMs);
  let hadOutput = false;
  let reply: AsyncGenerator<StreamEvent, Ending> | undefined;
  const unlessSilent = (ending: Ending): Omit<Outcome, "sent"> =>
    ending.setback && silence.signal.aborted
      ? { ...ending, hadOutput, setback: { failure: fellSilent(connection) } }
      : { ...ending, hadOutput };
  try {
    const response = await send(connection, path, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
      signal: AbortSignal.any([signal, silence.signal]),
    });
    if (!response.ok) return unlessSilent({ finish: null, setback: response.error });
    reply = readReply(response.value, connection, reading, () => silence.heard());
    for (;;) {
      const next = await reply.next();
      if (next.done) return unlessSilent(next.value);
      hadOutput = true;
      addToReply(soFar, next.value);
      yield next.value;
    }
  } finally {
    silence.end();
    await reply?.return({ finish: null });
  }
}

function fellSilent({ name }: Connection): Failure {
  return {
    kind: "limit",
    message: phrase("provider.silent", { name, minutes: LIMITS.answerSilenceMs / 60_000 }),
    fix: phrase("provider.lower-effort"),
  };
}

function keptPausing({ name }: Connection): Failure {
  return {
    kind: "cut-off",
    message: phrase("provider.kept-pausing", { name, times: MOST_PAUSES }),
    fix: phrase("turn.continue-or-retry"),
  };
}
