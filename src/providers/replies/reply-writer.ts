import type { Citation, Source, Step, Usage } from "../../domain";
import { type JsonObject, utf8 } from "../../lib";
import type { CallDelta, Finish, StreamEvent } from "../contract";

type Prose = "text" | "reasoning";

/** A file that the provider's code tool made, and that must be fetched from it. */
export interface Download {
  path: string;
  name: string;
  /** Where to ask for its true name. */
  aboutPath?: string;
}

/** Where a protocol's reader puts what it finds. Text that arrives together leaves as one event. */
export class ReplyWriter {
  usage?: Usage;
  /** The reason that the server gave for ending. A paused reply goes on in another request. */
  reason?: Finish | "paused";
  /** The server's own word for an ending that is not known to be a good one. */
  oddReason?: string;
  /** What a paused reply goes on from. Without one, the reply so far is sent back. */
  resumeToken?: string;
  /** The server marked the reply as whole, so the end of the connection is no fault. */
  complete = false;
  /** Nothing more will come, though the connection may stay open. */
  closed = false;
  /** The body of an error within the stream. */
  error?: JsonObject;
  /** The size of the reply so far, as UTF-8. */
  bytes = 0;
  hasCalls = false;
  /** The text parts so far, by number. */
  readonly texts = new Map<number, string>();
  readonly downloads: Download[] = [];

  #citations = new Map<number, Citation[]>();
  #events: StreamEvent[] = [];
  #parts = 0;
  #open?: { type: Prose; part: number };

  /** Forgets how the last request ended, and keeps its parts. */
  beginRequest(): void {
    this.usage = this.reason = this.oddReason = this.resumeToken = this.error = undefined;
    this.complete = this.closed = false;
  }

  /** Ends the reply for a reason in the protocol's words, which `known` translates. */
  endWith(word: string, known: Record<string, Finish | "paused">): void {
    const key = word.toLowerCase();
    // Gateways pass on another protocol's word for an ending in calls.
    const isForCalls = /^(?:function|tool)_(?:calls?|use)$/.test(key);
    this.reason = Object.hasOwn(known, key) ? known[key] : isForCalls ? "stop" : undefined;
    this.oddReason = this.reason ? undefined : word;
    this.complete = true;
  }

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
    if (type === "text") this.texts.set(part, (this.texts.get(part) ?? "") + text);
    else this.texts.delete(part);
    const last = this.#events.at(-1);
    if (!data && last?.type === type && last.part === part) last.text += text;
    else this.#events.push({ type, part, text, ...(data && { data }) });
  }

  call(part: number, call: CallDelta): void {
    this.hasCalls = true;
    this.#count(call.args);
    this.#events.push({ type: "call", part, ...call });
  }

  image(mime: string, base64: string, data?: JsonObject): void {
    this.bytes += base64.length;
    this.#events.push({ type: "image", part: this.newPart(), mime, base64, ...(data && { data }) });
  }

  /** Adds the image in a data URL, and says whether it was one. No other address is followed. */
  imageAt(url: string): boolean {
    const [prefix, mime] = /^data:(image\/[\w.+-]+);base64,/.exec(url) ?? [];
    if (prefix && mime) this.image(mime, url.slice(prefix.length));
    return prefix !== undefined;
  }

  file(file: File): void {
    this.#events.push({ type: "file", part: this.newPart(), file });
  }

  step(part: number, step: Step, data?: JsonObject): void {
    this.#events.push({ type: "step", part, step, ...(data && { data }) });
  }

  /** Adds citations to a text part. */
  cite(part: number, added: readonly Citation[], data?: JsonObject): void {
    if (added.length === 0) return;
    const citations = [...(this.#citations.get(part) ?? []), ...added];
    this.#citations.set(part, citations);
    this.#events.push({ type: "sources", part, citations, ...(data && { data }) });
  }

  /** Gives the last text the sources of the whole reply, less those that a citation already names. */
  list(all: readonly Source[]): void {
    const seen = new Set([...this.#citations.values()].flat().map(({ source }) => source.url));
    const sources = all.filter(
      ({ url, label }) => label !== undefined || (!seen.has(url) && seen.add(url)),
    );
    if (sources.length === 0) return;
    const part = [...this.texts].findLast(([, text]) => text)?.[0] ?? this.newPart();
    this.#events.push({ type: "sources", part, sources });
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
