import type { Dialect, Params, Protocol } from "../../domain";
import type { JsonObject } from "../../lib";
import type { Ability, ModelRequest } from "../contract";
import type { ListedModel } from "../models/model-settings";
import type { ReplyWriter } from "../replies/reply-writer";

/**
 * A choice that the app makes in a request of its own accord, and gives up when a server refuses it.
 * What the user set is never given up: that refusal is shown.
 */
export type Concession =
  | "forced-tool"
  | "stream-options"
  | "limit-field"
  | "reasoning-echo"
  | "reasoning-omitted"
  | "reasoning-summary"
  | "encrypted-reasoning"
  | "thinking-form"
  | "large-output"
  | "thinking-off"
  | "effort-with-tools"
  | "system-role"
  | "user-after-results"
  | "result-images"
  | "search-sources"
  | "prompt-cache";

/** A request with all that decides its form on the wire. */
export interface Outgoing extends ModelRequest {
  params: Params;
  listed: ListedModel;
  dialect: Dialect;
  conceded: ReadonlySet<Concession>;
  /** The abilities that the server has refused for this request, each with its words. */
  refused?: Partial<Record<Ability, string>>;
  /** The `type` of the provider's search tool, if the request is to have it. */
  searchTool?: string;
  /** From the reply that this request continues. */
  resumeToken?: string;
}

export interface ChunkReader {
  /** Takes the JSON of one event. */
  read(chunk: JsonObject): void;
  /** Gives up whatever was held back. */
  end?(): void;
}

/** One protocol: pure functions from a request to a body, and from chunks to events. */
export interface Adapter {
  path(modelId: string): string;
  body(request: Outgoing): object;
  /** What to concede when the words of a refusal match. */
  concessions: Partial<Record<Concession, RegExp>>;
  reader(writer: ReplyWriter, dialect: Dialect): ChunkReader;
}

const ADAPTERS: Record<Protocol, () => Promise<{ adapter: Adapter }>> = {
  "openai-chat": () => import("./openai-chat"),
  "openai-responses": () => import("./openai-responses"),
  anthropic: () => import("./anthropic"),
  gemini: () => import("./gemini"),
};

export async function loadAdapter(protocol: Protocol): Promise<Adapter> {
  return (await ADAPTERS[protocol]()).adapter;
}
