import type { PyodideAPI } from "pyodide";
import { messageOf } from "../../../lib";
import type { EngineHost } from "../../sandbox/inside/api";
import { startRuntime } from "./python/runtime";
import { type Folder, followWorkspace } from "./workspace";

const FOLDER = "/files";

/** The console's own Python, which becomes the package `_whittle`. */
const SOURCES = import.meta.glob<string>("./python/*.py", {
  query: "?raw",
  import: "default",
  eager: true,
});

type View =
  | { kind: "table"; columns: string[]; rows: unknown[][] }
  | { kind: "image"; url: string; alt: string }
  | { kind: "markdown"; text: string };

interface Outcome {
  ok: boolean;
  /** The last expression as a console shows it, or a traceback. */
  text: string;
  views: View[];
}

/** `console.py`. All that passes between the two languages is JSON. */
interface ConsoleModule {
  start(
    providers: string,
    install: (names: string) => Promise<string>,
    callTool: (name: string, args: string) => Promise<string>,
  ): (code: string) => Promise<string>;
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

function folderOf({ FS }: PyodideAPI): Folder {
  return {
    scan() {
      const files = new Map<string, unknown>();
      // Code may have removed it.
      FS.mkdirTree(FOLDER);
      const folders = [FOLDER];
      for (const folder of folders)
        for (const name of FS.readdir(folder)) {
          if (/^(\.\.?|__pycache__)$/.test(name)) continue;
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
  };
}

type Interpreter = (code: string) => Promise<Outcome>;

async function openInterpreter(host: EngineHost): Promise<Interpreter> {
  const { python, providers, install } = await startRuntime(host);
  const { write, flush } = createPrinter();
  python.setStdout({ write });
  python.setStderr({ write });
  python.setStdin({ stdin: () => null });

  const home = `${python.runPython("import site; site.getsitepackages()[0]") as string}/_whittle`;
  for (const folder of [home, FOLDER, "/mnt"]) python.FS.mkdirTree(folder);
  // Where some models have learnt to look for files.
  python.FS.symlink(FOLDER, "/mnt/data");
  for (const [path, source] of Object.entries(SOURCES))
    python.FS.writeFile(path.replace("./python", home), source);
  python.FS.chdir(FOLDER);

  const mirror = followWorkspace(host, folderOf(python));
  const run = (python.pyimport("_whittle.console") as unknown as ConsoleModule).start(
    JSON.stringify(providers),
    async (names) => JSON.stringify(await install(JSON.parse(names) as string[])),
    (name, args) =>
      mirror.callTool(name, JSON.parse(args)).then(
        (value) => JSON.stringify({ value }),
        (error: unknown) => JSON.stringify({ error: messageOf(error) }),
      ),
  );
  return async (code) =>
    JSON.parse(await mirror.during(async () => run(code)).finally(flush)) as Outcome;
}

function shown({ whittle }: EngineHost, view: View): unknown {
  if (view.kind === "table") return whittle.table(view.rows, view.columns);
  return view.kind === "image" ? whittle.image(view.url, view.alt) : whittle.markdown(view.text);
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
      const { ok, text, views } = await current(code);
      interpreter = current;
      // With no name, the traceback is all that is shown.
      if (!ok) throw Object.assign(new Error(text), { name: "" });
      if (views.length === 0) return text;
      return [...views.map((view) => shown(host, view)), ...(text ? [text] : [])];
    },
  };
}
