import * as z from "zod/mini";
import { jsonObjectSchema, LIMITS } from "../../domain";
import { parseJson } from "../../lib";
import type { RunResult } from "../contract";
import {
  type FromWorker,
  isWait,
  LOG_LIMITS,
  MAX_BLOCKED_ORIGINS,
  PARALLEL_REQUESTS,
  type Request,
  type ToWorker,
} from "./protocol";
import type { Serve } from "./requests";
import type { Sandbox } from "./sandbox";

const HEARTBEAT_MS = 1000;
/** The worker keeps to the limits. These checks are for a tool that tampers with it, and leave room. */
const SLACK = 2;
/** JSON writes a control character as six, and a result may come with its value. */
const MAX_RESULT_CHARS = 14 * LIMITS.toolResultBytes;

const bufferSchema = z.custom<ArrayBuffer>((bytes) => bytes instanceof ArrayBuffer);

const messageSchema: z.ZodMiniType<Exclude<FromWorker, { type: "pong" }>> = z.discriminatedUnion(
  "type",
  [
    z.object({
      type: z.literal("log"),
      level: z.enum(["log", "info", "debug", "warn", "error"]),
      text: z.string(),
    }),
    z.object({ type: z.literal("blocked"), origin: z.string().check(z.maxLength(300)) }),
    z.object({
      type: z.literal("request"),
      id: z.int(),
      request: z.discriminatedUnion("op", [
        z.object({ op: z.enum(["get", "delete"]), key: z.string() }),
        z.object({ op: z.literal("set"), key: z.string(), json: z.string() }),
        z.object({ op: z.literal("list") }),
        z.object({ op: z.literal("read"), name: z.string(), as: z.enum(["text", "bytes"]) }),
        z.object({ op: z.literal("copy"), names: z.array(z.string()) }),
        z.object({
          op: z.literal("write"),
          name: z.string(),
          bytes: bufferSchema,
        }),
        z.object({ op: z.literal("remove"), name: z.string() }),
        z.object({ op: z.literal("call"), name: z.string(), json: z.string() }),
        z.object({ op: z.literal("ask"), prompt: z.string() }),
        z.object({ op: z.literal("forward"), packed: bufferSchema }),
        z.object({ op: z.literal("engine"), request: z.unknown() }),
      ]),
    }),
    z.object({
      type: z.literal("done"),
      json: z.string().check(z.maxLength(MAX_RESULT_CHARS)),
    }),
  ],
);

const resultSchema = z.object({
  ok: z.boolean(),
  text: z.string().check(z.maxLength(SLACK * LIMITS.toolResultModelChars)),
  views: z.optional(z.array(jsonObjectSchema)),
  line: z.optional(z.int()),
  json: z.optional(z.string()),
});

/** What a run has reported so far. It outlives a sandbox that is stopped. */
export interface Trace {
  logs: { level: string; text: string }[];
  blocked: string[];
}

export type Ending =
  { type: "done"; result: RunResult } | { type: "timeout" | "stopped" | "crashed" | "misbehaved" };

interface Terms {
  timeoutMs: number;
  signal: AbortSignal;
  serve: Serve;
  trace: Trace;
}

/** Sends a `load` or a `call`, and attends to the worker until that ends, one way or another. */
export function exchange(sandbox: Sandbox, opening: ToWorker, terms: Terms): Promise<Ending> {
  const { timeoutMs, signal, serve, trace } = terms;
  return new Promise((resolve) => {
    if (signal.aborted) return resolve({ type: "stopped" });
    const files = opening.type === "load" ? opening.engineFiles : undefined;
    sandbox.post(opening, Object.values(files ?? {}));

    let ended = false;
    const open = { waits: 0, others: 0, pausing: 0 };
    let writes = 0;
    let logChars = 0;
    const clock = startClock(timeoutMs, () => end({ type: "timeout" }));
    const heartbeat = setInterval(() => {
      void sandbox.frameAnswers().then((alive) => alive || end({ type: "crashed" }));
    }, HEARTBEAT_MS);
    const stop = (): void => end({ type: "stopped" });
    signal.addEventListener("abort", stop);

    function end(ending: Ending): void {
      if (ended) return;
      ended = true;
      clock.pause();
      clearInterval(heartbeat);
      signal.removeEventListener("abort", stop);
      sandbox.onMessage = undefined;
      resolve(ending);
    }

    /** False if the worker has more requests open than its own code would. */
    function attend(id: number, request: Request): boolean {
      const kind = isWait(request) ? "waits" : "others";
      if (++open[kind] > (kind === "waits" ? PARALLEL_REQUESTS : 1)) return false;
      // Nor is it the tool's time that the browser takes to store its files.
      const pauses =
        kind === "waits" || (request.op === "write" && ++writes <= LIMITS.writtenFilesPerCall);
      if (pauses && open.pausing++ === 0) clock.pause();
      void serve(request, clock.add).then((reply) => {
        if (ended) return;
        open[kind]--;
        if (pauses && --open.pausing === 0) clock.resume();
        const value = reply.ok && reply.value;
        const moved = value instanceof ArrayBuffer || value instanceof MessagePort ? [value] : [];
        sandbox.post({ type: "reply", id, reply }, moved);
      });
      return true;
    }

    /** False for a message that the sandbox's own code would never send. */
    function accept(data: unknown): boolean {
      const message = messageSchema.safeParse(data).data;
      switch (message?.type) {
        case "log":
          logChars += message.text.length;
          if (logChars > SLACK * LOG_LIMITS.chars) return false;
          trace.logs.push({ level: message.level, text: message.text });
          return trace.logs.length <= SLACK * LOG_LIMITS.entries;
        case "blocked":
          return trace.blocked.push(message.origin) <= SLACK * MAX_BLOCKED_ORIGINS;
        case "request":
          return attend(message.id, message.request);
        case "done": {
          const result = resultSchema.safeParse(parseJson(message.json)).data;
          if (result) end({ type: "done", result });
          return result !== undefined;
        }
        case undefined:
          return false;
      }
    }
    sandbox.onMessage = (data) => void (accept(data) || end({ type: "misbehaved" }));
  });
}

interface Clock {
  pause(): void;
  resume(): void;
  /** Counts from the next time that it resumes. */
  add: (ms: number) => void;
}

/** A time limit that can stand still. */
function startClock(limitMs: number, onEnd: () => void): Clock {
  let leftMs = limitMs;
  let running: { since: number; timer: ReturnType<typeof setTimeout> } | undefined;
  const clock = {
    pause(): void {
      if (!running) return;
      clearTimeout(running.timer);
      leftMs -= performance.now() - running.since;
      running = undefined;
    },
    resume(): void {
      running ??= { since: performance.now(), timer: setTimeout(onEnd, leftMs) };
    },
    add: (ms: number): void => void (leftMs += ms),
  };
  clock.resume();
  return clock;
}
