import { type Failure, LIMITS, phrase } from "../../domain";
import { watchSilence } from "../../lib";
import type { StreamEvent } from "../contract";
import { type Adapter, type Concession, loadAdapter, type Outgoing } from "../protocols/adapter";
import type { Connection } from "../setup/connection";
import { send } from "./http";
import { type Ending, readReply } from "./read-reply";
import { requestBody } from "./request-body";

/** An ending, with what had to be conceded to get there. */
export interface Outcome extends Ending {
  conceded: ReadonlySet<Concession>;
  hadOutput: boolean;
}

/** One request and its reply. When the server refuses something that the app added, it asks again without. */
export async function* requestReply(
  connection: Connection,
  request: Outgoing,
  signal: AbortSignal,
): AsyncGenerator<StreamEvent, Outcome> {
  const adapter = await loadAdapter(connection.protocol);
  for (let current = request; ;) {
    const body = requestBody(adapter, current);
    const path = adapter.path(current.listed.id);
    const ending = yield* attempt(connection, adapter, { path, body }, signal);
    const failure = ending.hadOutput ? undefined : ending.setback?.failure;
    const next = failure?.kind === "bad-request" && concede(adapter, current, body, failure);
    if (!next) return { ...ending, conceded: current.conceded };
    current = next;
  }
}

/** The request with one more concession that fits the refusal and really changes what is sent. */
function concede(
  adapter: Adapter,
  request: Outgoing,
  sent: string,
  { detail = "" }: Failure,
): Outgoing | undefined {
  // Servers word the refusal of a forced tool in too many ways to match.
  const rules = Object.entries({ ...adapter.concessions, "forced-tool": /^/ });
  return (rules as [Concession, RegExp][])
    .filter(([name, words]) => !request.conceded.has(name) && words.test(detail))
    .map(([name]) => ({ ...request, conceded: new Set([...request.conceded, name]) }))
    .find((candidate) => requestBody(adapter, candidate) !== sent);
}

async function* attempt(
  connection: Connection,
  adapter: Adapter,
  { path, body }: { path: string; body: string },
  signal: AbortSignal,
): AsyncGenerator<StreamEvent, Omit<Outcome, "conceded">> {
  const silence = watchSilence(LIMITS.answerSilenceMs);
  let hadOutput = false;
  let reply: AsyncGenerator<StreamEvent, Ending> | undefined;
  const unlessSilent = (ending: Ending): Omit<Outcome, "conceded"> =>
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
    reply = readReply(response.value, connection, adapter, () => silence.heard());
    for (;;) {
      const next = await reply.next();
      if (next.done) return unlessSilent(next.value);
      hadOutput = true;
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
