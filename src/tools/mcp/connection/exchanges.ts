import {
  type Client,
  isInputRequiredResult,
  UrlElicitationRequiredError,
} from "@modelcontextprotocol/client";
import { fail, type JsonObject, newId, ok, pause, type Result } from "../../../lib";
import type { Caller } from "../contract";
import type { Endpoint } from "../endpoint";
import { explainFailure, explainLostCall, type McpFailure } from "./failure";
import { WATCHER_HEADER } from "./transport";
import { OVER_LIMIT } from "../result";
import { elicit, startWaiting, type Waiting } from "./waiting";

/** A stateless server asks its questions by having the request sent again with the answers. */
const MOST_ROUNDS = 10;
const BETWEEN_ROUNDS_MS = 250;
/** `Waiting` keeps the time. This is the longest that a timer takes. */
const NEVER_MS = 2 ** 31 - 1;

export interface Line {
  client: Client;
  endpoint: Endpoint;
  /** The requests that are under way, by the id in their `WATCHER_HEADER`. */
  waiting: Map<string, Waiting>;
  serverName(): string;
  hasSession(): boolean;
}

interface Request {
  method: "tools/call" | "resources/read" | "prompts/get";
  params: JsonObject;
  headers?: Record<string, string>;
}

/** One request, with the progress and the questions that it leads to. `T` is its method's result. */
export async function exchange<T>(
  line: Line,
  request: Request,
  caller: Caller,
): Promise<Result<T, McpFailure>> {
  const id = newId();
  const waiting = startWaiting(caller);
  line.waiting.set(id, waiting);
  try {
    const headers = { ...request.headers, [WATCHER_HEADER]: id };
    return (await rounds(line, { ...request, headers }, waiting)) as Result<T, McpFailure>;
  } catch (error) {
    if (caller.signal.aborted) return fail({ message: "The call was stopped." });
    if (waiting.hasOverflowed) return fail({ message: OVER_LIMIT });
    if (error instanceof UrlElicitationRequiredError) {
      for (const page of error.elicitations)
        if ((await elicit([waiting], line.serverName(), page)).action !== "accept")
          return fail({ message: "The user declined to visit the page that the server needs." });
      return fail({
        message: "The server first needed the user to visit a page, which is done. Ask it again.",
      });
    }
    const hasSession = line.hasSession();
    if (request.method !== "tools/call")
      return fail(await explainFailure(line.endpoint, error, hasSession));
    const headers = Object.keys(request.headers ?? {});
    const { hasBegun } = waiting;
    return fail(await explainLostCall(line.endpoint, error, { hasSession, hasBegun, headers }));
  } finally {
    waiting.end();
    line.waiting.delete(id);
  }
}

async function rounds(
  line: Line,
  { method, params, headers }: Request,
  waiting: Waiting,
): Promise<Result<unknown, McpFailure>> {
  const { signal } = waiting;
  let answers: JsonObject = {};
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const result: unknown = await line.client.request(
      { method, params: { ...params, ...answers } },
      {
        ...{ signal, headers, timeout: NEVER_MS, allowInputRequired: true },
        onprogress: (progress) => waiting.onProgress(progress),
      },
    );
    if (!isInputRequiredResult(result)) return ok(result);

    waiting.hasBegun = true;
    const { inputRequests = {}, requestState } = result;
    const responses: [string, unknown][] = [];
    for (const [key, asked] of Object.entries(inputRequests)) {
      if (asked.method !== "elicitation/create")
        return fail({ message: `The server needs ${asked.method}, which Whittle does not offer.` });
      responses.push([key, await elicit([waiting], line.serverName(), { ...asked.params })]);
    }
    if (responses.length === 0) await pause(BETWEEN_ROUNDS_MS, signal);
    answers = {
      requestState,
      ...(responses.length > 0 && { inputResponses: Object.fromEntries(responses) }),
    };
  }
  return fail({
    message: `The server still wanted more after ${MOST_ROUNDS} rounds of questions.`,
  });
}
