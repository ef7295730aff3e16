import {
  type Chat,
  type ChatSetup,
  type Failure,
  type FilePart,
  type HookTrace,
  type Message,
  type Part,
  phrase,
  type ToolResult,
} from "../../domain";
import type { HookEvents } from "whittle";
import { fail, type JsonObject, messageOf, ok, type Result } from "../../lib";
import type { ModelRequest, StreamFunction } from "../../providers";
import type { RunContext, ToolInfo } from "../../tools";
import { HookError } from "../hooks/hook-error";
import type { Dependencies } from "./dependencies";

/** What a request to a model is for. `tool` is a module's `ask`. `other` is one from outside a chat, such as improving a prompt. */
export type Purpose = HookEvents["beforeRequest"]["purpose"];

/** Why and where a request is made. */
export interface RequestSite {
  purpose: Purpose;
  chat?: Chat;
  /** For work in a project that belongs to no chat. */
  projectId?: string;
  /** The ids of the modules whose hooks the user chose to send it without. */
  without?: readonly string[];
}

interface CallEvent {
  chat: Chat;
  messageId: string;
  tool: ToolInfo;
  args: JsonObject;
}

/** For each seam, what it is told, and which of those fields it may change. */
interface Seams {
  /** A message is about to be stored. `chatId` is unset if it starts a chat. */
  beforeSend: {
    event: {
      chatId: string | undefined;
      setup: ChatSetup;
      text: string;
      files: readonly FilePart[];
      without?: readonly string[];
      hooked?: HookTrace;
    };
    changes: "text" | "files" | "hooked";
  };
  /** Any request is about to go to a model. A change is sent, and not stored. */
  beforeRequest: {
    event: RequestSite & { request: ModelRequest };
    changes: "request";
  };
  /** An approved call is about to run. A `refusal` becomes its result. No seam can approve a call. */
  beforeCall: {
    event: CallEvent & Required<Pick<RunContext, "askUser">> & { refusal?: string };
    changes: "refusal";
  };
  /** A call has ended, and its result is about to be stored. */
  afterCall: { event: CallEvent & { result: ToolResult }; changes: "result" };
  /** The model has finished an answer, which is stored. */
  afterAnswer: {
    event: { chat: Chat; answer: Message; parts: Part[]; hooked?: HookTrace };
    changes: "parts" | "hooked";
  };
}

type Seam = keyof Seams;
type Changes<S extends Seam> = Partial<
  Pick<Seams[S]["event"], Seams[S]["changes"] & keyof Seams[S]["event"]>
>;

/**
 * A feature's part in the turn loop. Each function gets the event as the extensions before it left
 * it, and returns the fields to change, or nothing.
 *
 *     const shout: Extension = { beforeSend: ({ text }) => ({ text: text.toUpperCase() }) };
 *
 * If a `before` throws, what it comes before does not happen, so a filter never fails open. If an
 * `after` throws, it changes nothing, and the work goes on.
 */
export type Extension = {
  [S in Seam]?: (
    event: Seams[S]["event"],
    deps: Dependencies,
  ) => Changes<S> | void | Promise<Changes<S> | void>;
};

const CHANGES: { [S in Seam]: Seams[S]["changes"][] } = {
  beforeSend: ["text", "files", "hooked"],
  beforeRequest: ["request"],
  beforeCall: ["refusal"],
  afterCall: ["result"],
  afterAnswer: ["parts", "hooked"],
};

/** The event as all extensions left it. */
export async function passSeam<S extends Seam>(
  deps: Dependencies,
  seam: S,
  first: Seams[S]["event"],
): Promise<Seams[S]["event"]> {
  let event = first;
  for (const extension of deps.extensions) {
    try {
      const returned = ((await extension[seam]?.(event, deps)) ?? {}) as JsonObject;
      // A field is never unset, so a later extension cannot lift a refusal.
      for (const field of CHANGES[seam])
        if (returned[field] !== undefined) event = { ...event, [field]: returned[field] };
    } catch (error) {
      if (seam.startsWith("before")) throw error;
      console.error(error);
    }
  }
  return event;
}

/** The request as `beforeRequest` leaves it, or why it must not be made. */
export async function passRequest(
  deps: Dependencies,
  site: RequestSite,
  request: ModelRequest,
): Promise<Result<ModelRequest, Failure>> {
  try {
    return ok((await passSeam(deps, "beforeRequest", { ...site, request })).request);
  } catch (error) {
    if (error instanceof HookError) return fail(error.failure);
    const message = phrase("turn.stopped-by-extension");
    return fail({ kind: "other", message, detail: messageOf(error) });
  }
}

/** The one way to a model: its stream, with each request passed through `beforeRequest`. */
export function streamFor(
  deps: Dependencies,
  purpose: Purpose,
  chat?: Chat,
  more?: Pick<RequestSite, "projectId" | "without">,
): StreamFunction {
  return async function* (first, signal) {
    const request = await passRequest(deps, { ...more, purpose, chat }, first);
    if (request.ok) yield* deps.models.stream(request.value, signal);
    else yield { type: "failed", failure: request.error };
  };
}
