import type {
  Citation,
  Failure,
  ModelRef,
  Params,
  ReasoningPart,
  Source,
  Step,
  TextPart,
  ToolSpec,
  Usage,
} from "../domain";
import type { JsonObject } from "../lib";

export interface RequestImage {
  type: "image";
  mime: string;
  base64: string;
  providerData?: JsonObject;
}

/** A whole PDF for a model that reads them, or a recording for one that hears. */
export interface RequestFile {
  type: "file";
  name: string;
  mime: string;
  base64: string;
}

/** A call always travels with its result, so no request can leave one unanswered. */
export interface RequestCall {
  type: "call";
  /** Unique within the request, but perhaps made by another provider's rules. */
  callId: string;
  name: string;
  args: JsonObject;
  /** Its images reach a model that can see. Any other is told that there were some. */
  result: { ok: boolean; text: string; images?: RequestImage[] };
  providerData?: JsonObject;
}

/** One side's go. An assistant turn is one round: its calls come last, and their results follow it. */
export type Turn =
  | { role: "user"; parts: (TextPart | RequestImage | RequestFile)[] }
  | {
      role: "assistant";
      /** Who wrote it, which decides whether its reasoning and signatures may go back. */
      model?: string;
      parts: (TextPart | ReasoningPart | RequestImage | RequestCall)[];
    };

/** A request in no provider's terms. It starts with a user turn, and ends with one or with results. */
export interface ModelRequest {
  model: ModelRef;
  system: string;
  turns: Turn[];
  /** Names are unique and match `^[A-Za-z_][A-Za-z0-9_-]{0,63}$`. */
  tools: ToolSpec[];
  /** The tool that the model must call. It gives way where the provider refuses. */
  forceTool?: string;
  /** Lets the provider search the web beside `tools`. It needs `ModelInfo.webSearch`. */
  webSearch?: true;
  /** The chat's own. They override those set for the model. */
  params?: Params;
}

export interface CallDelta {
  id?: string;
  name?: string;
  args: string;
  restarts?: boolean;
  data?: JsonObject;
}

export type Finish = "stop" | "tool_calls" | "length" | "refusal";

/**
 * What every protocol is read into. `part` numbers the parts of one reply in order of appearance;
 * `text` and `args` are appended to that part, and `data` replaces its provider data.
 * A `text` event for a reasoning part turns that part into text, as a `<think>` was never closed,
 * and the other way round for one that was never opened. `step` and `sources` replace what their
 * part had of them, and so do the `args` of a call that `restarts`.
 * A part with no text may still hold data that must go back. `usage` comes at most once, at the end.
 * Every stream ends with exactly one `done`, `failed` or `stopped`, and never throws.
 */
export type StreamEvent =
  | { type: "text" | "reasoning"; part: number; text: string; data?: JsonObject }
  | ({ type: "call"; part: number } & CallDelta)
  | { type: "step"; part: number; step: Step; data?: JsonObject }
  | { type: "sources"; part: number; citations?: Citation[]; sources?: Source[]; data?: JsonObject }
  | { type: "file"; part: number; file: File }
  | { type: "image"; part: number; mime: string; base64: string; data?: JsonObject }
  | { type: "usage"; usage: Usage }
  /** A model on this device is being loaded, or has `read` this share of what is new in the request. */
  | { type: "preparing"; read?: number }
  | { type: "retrying"; failure: Failure; attempt: number; atMs: number }
  | { type: "done"; finish: Finish | null }
  | { type: "failed"; failure: Failure }
  | { type: "stopped" };

export type StreamFunction = (
  request: ModelRequest,
  signal: AbortSignal,
) => AsyncIterable<StreamEvent>;

/** What a request can hold that not every model takes. */
export const ABILITIES = ["webSearch", "vision", "pdf", "audio", "tools"] as const;
export type Ability = (typeof ABILITIES)[number];

/** What is known of a model. An ability that it has refused is false. An unset field is unknown, not false. */
export interface ModelInfo {
  ref: ModelRef;
  name: string;
  providerName: string;
  contextTokens?: number;
  maxOutputTokens?: number;
  inputUsdPerMillion?: number;
  outputUsdPerMillion?: number;
  vision?: boolean;
  /** It takes a whole PDF as a `RequestFile`. */
  pdf?: boolean;
  /** It takes a recording as a `RequestFile`. */
  audio?: boolean;
  tools?: boolean;
  reasoning?: boolean;
  /** The reasoning efforts that it takes, least first. */
  efforts?: string[];
  /** Its provider searches the web for it, when a request says `webSearch`. */
  webSearch?: boolean;
}

/** The scripted demo, which needs no provider. */
export const DEMO_MODEL: ModelRef = "demo/scripted";

export interface Models {
  stream: StreamFunction;
  /** The model for a new chat: the user's choice, else `config.json`'s, else the first there is. Works in a live query. */
  defaultModel(): Promise<ModelRef | undefined>;
  /** Undefined if its provider is gone or switched off. Makes no request to the provider. */
  info(ref: ModelRef): Promise<ModelInfo | undefined>;
}
