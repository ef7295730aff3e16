import { PROXY_URL } from "../domain";

export interface Pattern {
  source: string;
  flags: string;
}

/** One web handler, with its defaults filled in. */
export interface Handler {
  /** As it is written: a full address, or a path on the app's host. */
  url: string;
  method: string;
  pattern: Pattern;
  userInput: boolean;
  modelOutput: boolean;
  /** Values still hold their `$NAME`s. */
  env: { name: string; value: string }[];
  /** ChatCraft's handlers take the message as `?url=`, whatever the method. */
  form: "whittle" | "chatcraft";
}

/** `/import`. It is tried after the user's own handlers, so that the command always works. */
export const DEFAULT_HANDLER: Handler = {
  url: PROXY_URL,
  method: "GET",
  pattern: { source: String.raw`^/import https?://\S+`, flags: "" },
  userInput: true,
  modelOutput: false,
  env: [],
  form: "whittle",
};

export const DEFAULT_YAML = `handler_url: ${DEFAULT_HANDLER.url}
method: ${DEFAULT_HANDLER.method}
match: ${DEFAULT_HANDLER.pattern.source}
`;
