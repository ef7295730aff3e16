import type { Usage } from "../../domain";
import { type JsonObject, utf8 } from "../../lib";
import type { Finish, StreamEvent } from "../contract";

type Prose = "text" | "reasoning";

/** Where a protocol's reader puts what it finds. Text that arrives together leaves as one event. */
export class ReplyWriter {
  usage?: Usage;
  /** The reason that the server gave for ending. */
  reason?: Finish;
  /** The server marked the reply as whole, so the end of the connection is no fault. */
  complete = false;
  /** Nothing more will come, though the connection may stay open. */
  closed = false;
  /** The body of an error within the stream. */
  error?: JsonObject;
  /** The size of the reply so far, as UTF-8. */
  bytes = 0;
  hasCalls = false;

  #events: StreamEvent[] = [];
  #parts = 0;
  #open?: { type: Prose; part: number };

  /** The number of a new part. */
  newPart(): number {
    this.#open = undefined;
    return this.#parts++;
  }

  /** Continues the last part if it is of this type, else starts one. Returns its number. */
  append(type: Prose, text: string, data?: JsonObject): number {
    if (this.#open?.type !== type) this.#open = { type, part: this.newPart() };
    this.write(type, this.#open.part, text, data);
    return this.#open.part;
  }

  /** Makes the next `append` start a part. */
  endPart(): void {
    this.#open = undefined;
  }

  write(type: Prose, part: number, text: string, data?: JsonObject): void {
    this.#count(text);
    const last = this.#events.at(-1);
    if (!data && last?.type === type && last.part === part) last.text += text;
    else this.#events.push({ type, part, text, ...(data && { data }) });
  }

  call(part: number, call: { id?: string; name?: string; args: string; data?: JsonObject }): void {
    this.hasCalls = true;
    this.#count(call.args);
    this.#events.push({ type: "call", part, ...call });
  }

  image(mime: string, base64: string, data?: JsonObject): void {
    this.bytes += base64.length;
    this.#events.push({ type: "image", part: this.newPart(), mime, base64, ...(data && { data }) });
  }

  /** Gemini says "stop" after calls, and some servers say nothing. */
  get finish(): Finish | null {
    if (this.reason === "length" || this.reason === "refusal") return this.reason;
    if (this.hasCalls) return "tool_calls";
    return this.reason ? "stop" : null;
  }

  /** The events since the last call. */
  take(): StreamEvent[] {
    return this.#events.splice(0);
  }

  #count(text: string): void {
    this.bytes += /[\u0080-\uffff]/.test(text) ? utf8(text).length : text.length;
  }
}
