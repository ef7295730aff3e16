import { fail, ok, type Result } from "../../lib";
import { createHostFrame } from "./host-frame";
import bootScript from "./inside/boot.ts?bundle";
import workerScript from "./inside/worker.ts?bundle";
import { scriptHash, toolPolicy } from "./policy";
import type { ToWorker } from "./protocol";

/** Waits are counted in ticks, so that a busy page or a sleeping laptop is not taken for silence. */
const TICK_MS = 500;
const START_TICKS = 60;
const ANSWER_TICKS = 10;

/** One frame with one worker in it. */
export interface Sandbox {
  /** Resolves once the worker listens, or with the reason why it never will. */
  started: Promise<Result<void>>;
  post(message: ToWorker, transfer?: Transferable[]): void;
  /** Gets the worker's messages, which a tool can forge. */
  onMessage: ((message: unknown) => void) | undefined;
  /** False if the worker is stuck in a loop, or gone. */
  workerAnswers(): Promise<boolean>;
  /** False if the sandbox's process has crashed. A busy worker does not keep the frame from answering. */
  frameAnswers(): Promise<boolean>;
  dispose(): void;
}

export function openSandbox(baseUrl: URL, origins: readonly string[]): Sandbox {
  const toWorker = new MessageChannel();
  const toFrame = new MessageChannel();
  const worker = createPinger(toWorker.port1);
  const boot = createPinger(toFrame.port1);
  let frame: HTMLIFrameElement | undefined;
  let disposed = false;

  async function start(): Promise<Result<void>> {
    const page = {
      title: "Tool sandbox",
      policy: toolPolicy(await scriptHash(bootScript), origins),
      html: `<script>${bootScript}</script>`,
      payload: workerScript,
      ports: [toWorker.port2, toFrame.port2],
    };
    let reason =
      "The sandbox did not start. Try again. If you host this app, " +
      "serve sandbox.html without a Content-Security-Policy header.";
    if (disposed) return fail(reason);
    frame = createHostFrame(baseUrl, page, (failure) => {
      reason = failure;
      sandbox.dispose();
    });
    frame.hidden = true;
    document.body.append(frame);
    return (await worker.ping(START_TICKS)) ? ok(undefined) : fail(reason);
  }

  const sandbox: Sandbox = {
    started: start(),
    post: (message, transfer = []) => toWorker.port1.postMessage(message, transfer),
    onMessage: undefined,
    workerAnswers: () => worker.ping(ANSWER_TICKS),
    frameAnswers: () => boot.ping(ANSWER_TICKS),
    dispose() {
      disposed = true;
      // Terminating the worker instead would leave Chromium spinning for two seconds.
      frame?.remove();
      worker.close();
      boot.close();
    },
  };
  toFrame.port1.onmessage = boot.heard;
  toWorker.port1.onmessage = ({ data }: MessageEvent<{ type?: unknown } | null>) => {
    if (data?.type === "pong") worker.heard();
    else sandbox.onMessage?.(data);
  };
  return sandbox;
}

interface Pinger {
  /** Whether the other end answers within so many ticks. */
  ping(ticks: number): Promise<boolean>;
  heard: () => void;
  close(): void;
}

function createPinger(port: MessagePort): Pinger {
  const waiting = new Set<(answered: boolean) => void>();
  let closed = false;
  return {
    ping: (ticks) =>
      new Promise((resolve) => {
        if (closed) return resolve(false);
        const timer = setInterval(() => --ticks <= 0 && settle(false), TICK_MS);
        function settle(answered: boolean): void {
          clearInterval(timer);
          waiting.delete(settle);
          resolve(answered);
        }
        waiting.add(settle);
        port.postMessage({ type: "ping" } satisfies ToWorker);
      }),
    heard: () => waiting.forEach((settle) => settle(true)),
    close() {
      closed = true;
      port.onmessage = null;
      port.close();
      waiting.forEach((settle) => settle(false));
    },
  };
}
