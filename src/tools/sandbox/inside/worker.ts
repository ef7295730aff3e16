// The worker that a module runs in. Nothing here is a guard: the frame and its policy are. This code
// gives a module its API, and keeps what it reports small and free of secrets.
import type { RunResult } from "../../contract";
import type { FromWorker, ToWorker } from "../protocol";
import { createScrub, type Scrub } from "../scrub";
import { createApi, type EngineHost } from "./api";
import { createAsker } from "./asker";
import { captureConsole } from "./console";
import { createLinker, type Exports, importText } from "./linker";
import { watchNetwork } from "./network";
import { failure, success } from "./outcome";
import { describeThrown } from "./thrown";

function listen(port: MessagePort): void {
  const post: (message: FromWorker) => void = port.postMessage.bind(port);
  const asker = createAsker(
    (id, request) => post({ type: "request", id, request }),
    () => abandon !== undefined,
  );
  const linker = createLinker();
  let scrub: Scrub = (text) => text;
  let exports: Exports = {};
  let forgetBlocked = (): void => {};
  /** Fails the work in hand. Unset between calls, when nothing is reported. */
  let abandon: ((error: unknown) => void) | undefined;

  const resetConsole = captureConsole(
    (level, text) => abandon && post({ type: "log", level, text }),
    (text) => scrub(text),
  );
  addEventListener("error", (event) => {
    event.preventDefault();
    abandon?.(event.error ?? event.message);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    console.error(`Unhandled rejection: ${describeThrown(event.reason)}`);
  });

  async function load(message: Extract<ToWorker, { type: "load" }>): Promise<void> {
    const { code, rights, engineFiles, zod } = message;
    scrub = createScrub(rights.secretValues);
    const network = watchNetwork(rights, asker.ask, (origin) => {
      if (abandon) post({ type: "blocked", origin: scrub(origin) });
    });
    forgetBlocked = network.forget;
    const whittle = createApi(rights, asker.ask);
    const importSource = linker.link(whittle, network.demand, zod);
    exports = await (engineFiles ? importText(code) : importSource(code));
    if (!engineFiles) return;
    const start = exports.start as (host: EngineHost) => Promise<Exports>;
    const importLibrary = (name: string): Promise<unknown> => importText(engineFiles[name] ?? "");
    exports = await start({
      files: engineFiles,
      whittle,
      importSource,
      importLibrary,
      request: asker.ask,
      askApp: (request) => asker.ask({ op: "engine", request }),
    });
  }

  function call(exportName: string, args: readonly unknown[]): unknown {
    const path = exportName.split(".");
    const name = path.pop() ?? "";
    const owner = path.reduce<Exports | undefined>((at, key) => at?.[key] as Exports, exports);
    const tool = owner?.[name];
    if (typeof tool !== "function") throw new Error(`The module has no function "${exportName}".`);
    return Reflect.apply(tool, owner, args);
  }

  async function perform(work: () => unknown, wantsValue?: boolean): Promise<void> {
    let result: RunResult;
    resetConsole();
    forgetBlocked();
    try {
      const value = await new Promise((resolve, reject) => {
        abandon = reject;
        Promise.resolve(work()).then(resolve, reject);
      });
      result = await success(value, { scrub, ask: asker.ask, wantsValue });
    } catch (error) {
      result = failure(linker.tidy(describeThrown(error)), linker.lineOf(error), scrub);
      // The browser reports a blocked request just after that request has failed.
      await new Promise((resolve) => setTimeout(resolve));
    }
    while (asker.pending()) await asker.pending();
    abandon = undefined;
    post({ type: "done", json: JSON.stringify(result) });
  }

  port.onmessage = ({ data }: MessageEvent<ToWorker>) => {
    if (data.type === "ping") post({ type: "pong" });
    else if (data.type === "reply") asker.onReply(data.id, data.reply);
    else if (data.type === "load") void perform(() => load(data));
    else void perform(() => call(data.exportName, data.args), data.wantsValue);
  };
}

onmessage = ({ ports: [port] }) => {
  onmessage = null;
  if (port) listen(port);
};
postMessage(null);
