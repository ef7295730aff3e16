import type * as Pyodide from "pyodide";
import type { PyProxy } from "pyodide/ffi";
import type { EngineHost } from "../../sandbox/inside/api";
import { followWorkspace } from "./workspace";

const FOLDER = "/files";
/** Never requested: while Pyodide starts, `fetch` answers from the files that the app passed in. */
const INDEX_URL = "https://pyodide.invalid/";

/** Gives (ok, text): the last expression as a console shows it, or a traceback of the user's frames. */
const RUNNER = `
import linecache, sys, traceback
from pyodide.code import eval_code_async

scope = vars(sys.modules["__main__"])

async def run(code):
    name = "<console>"
    linecache.cache[name] = (len(code), None, code.splitlines(True), name)
    try:
        value = await eval_code_async(code, scope, filename=name)
        return True, "" if value is None else repr(value)
    except SystemExit as exit:
        return not exit.code, f"SystemExit: {exit.code}" if exit.code else ""
    except BaseException as error:
        frames = error.__traceback__
        while frames and frames.tb_frame.f_code.co_filename != name:
            frames = frames.tb_next
        if isinstance(error, ModuleNotFoundError):
            error.__notes__ = ["This console has only the standard library."]
        return False, "".join(traceback.format_exception(type(error), error, frames)).rstrip()
    finally:
        sys.stdout.flush()
        sys.stderr.flush()

run
`;

type Runner = (code: string) => Promise<Iterable<unknown> & { destroy(): void }>;

async function loadPython({ files, importLibrary }: EngineHost): Promise<Pyodide.PyodideAPI> {
  const { loadPyodide } = (await importLibrary("pyodide.mjs")) as typeof Pyodide;
  const runtime = (await importLibrary("pyodide.asm.mjs")) as {
    default: Pyodide.PyodideConfig["createPyodideModule"];
  };
  const sandboxFetch = globalThis.fetch;
  globalThis.fetch = (url) => {
    const name = (url as string | URL).toString().slice(INDEX_URL.length);
    const type = name.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
    return Promise.resolve(new Response(files[name], { headers: { "content-type": type } }));
  };
  try {
    return await loadPyodide({
      indexURL: INDEX_URL,
      createPyodideModule: runtime.default,
    });
  } finally {
    globalThis.fetch = sandboxFetch;
  }
}

/** Logs whole lines as they come, so that they survive a time-out. `flush` logs an unfinished one. */
function createPrinter(): { write: (bytes: Uint8Array) => number; flush: () => void } {
  const decoder = new TextDecoder();
  let rest = "";
  return {
    write(bytes) {
      const text = decoder.decode(bytes, { stream: true });
      const end = text.lastIndexOf("\n");
      if (end >= 0) console.log(rest + text.slice(0, end));
      rest = end >= 0 ? text.slice(end + 1) : rest + text;
      return bytes.length;
    },
    flush() {
      if (rest) console.log(rest);
      rest = "";
    },
  };
}

type Interpreter = (code: string) => Promise<[succeeded: boolean, text: string]>;

async function openInterpreter(host: EngineHost): Promise<Interpreter> {
  const python = await loadPython(host);
  const { write, flush } = createPrinter();
  python.setStdout({ write });
  python.setStderr({ write });
  python.setStdin({ stdin: () => null });
  python.FS.mkdirTree(FOLDER);
  python.FS.chdir(FOLDER);
  const runner = python.runPython(RUNNER, { globals: python.toPy({}) as PyProxy }) as Runner;
  const { FS } = python;
  const mirror = followWorkspace(host, {
    scan() {
      const files = new Map<string, unknown>();
      const folders = [FOLDER];
      for (const folder of folders)
        for (const name of FS.readdir(folder).filter(
          (name) => !/^(\.\.?|__pycache__)$/.test(name),
        )) {
          const path = `${folder}/${name}`;
          const { mode, ino, size, mtime } = FS.lstat(path);
          if (FS.isDir(mode)) folders.push(path);
          if (FS.isFile(mode))
            files.set(path.slice(FOLDER.length + 1), `${ino} ${size} ${Number(mtime)}`);
        }
      return files;
    },
    read: (path) => FS.readFile(`${FOLDER}/${path}`),
    write(path, bytes) {
      FS.mkdirTree(`${FOLDER}/${path}`.replace(/\/[^/]*$/, ""));
      FS.writeFile(`${FOLDER}/${path}`, bytes);
    },
    remove: (path) => FS.unlink(`${FOLDER}/${path}`),
  });

  return async (code) => {
    const outcome = await mirror.during(() => runner(code));
    const [succeeded, text] = [...outcome] as [boolean, string];
    outcome.destroy();
    flush();
    return [succeeded, text];
  };
}

export async function start(host: EngineHost): Promise<{ run(code: string): Promise<unknown> }> {
  let interpreter: Interpreter | undefined = await openInterpreter(host);
  // When Python dies the call's promise never settles. An uncaught error ends the call instead.
  addEventListener("unhandledrejection", ({ reason }) => {
    if (reason instanceof Error && (reason.name === "Exit" || "pyodide_fatal_error" in reason))
      reportError(reason);
  });
  return {
    async run(code) {
      if (!interpreter) console.warn("[This console was reset, because Python had crashed.]");
      const current = interpreter ?? (await openInterpreter(host));
      // Python's own errors come back as text. After any other ending it is beyond use.
      interpreter = undefined;
      const [succeeded, text] = await current(code);
      interpreter = current;
      if (succeeded) return text;
      // With no name, the traceback is all that is shown.
      throw Object.assign(new Error(text), { name: "" });
    },
  };
}
