import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { getDefaultEnvironment } from "@modelcontextprotocol/client/stdio";
import spawn from "cross-spawn";
import { LIMITS } from "../../src/domain";
import { formatBytes, isObject, type JsonObject, parseJson } from "../../src/lib";
import type { Program } from "./servers-file";

const STDERR_CHARS = 2000;
const GRACE_MS = 2000;
/** Twice what the app takes of a reply, so that it is the app that names its limit. */
const LINE_BYTES = 4 * LIMITS.toolResultBytes;
/** Shorter values, such as "true", are no secrets and occur in innocent text. */
const MIN_SECRET_CHARS = 8;

export interface Child {
  send(message: JsonObject): void;
  /** Resolves to the words for how it ended, with the last of its stderr. */
  ended: Promise<string>;
  /** Ends it, and whatever it started. */
  stop(): Promise<unknown>;
}

/** Starts a program, which gets none of this server's own variables, such as its keys. */
export function startChild(program: Program, onMessage: (message: JsonObject) => void): Child {
  const { name, command, args, cwd } = program;
  const isWindows = process.platform === "win32";
  const env = { ...getDefaultEnvironment(), ...program.env };
  // In a group of its own, since `npx` and `uvx` are only the parents of the real server.
  const child = spawn(command, args, { cwd, env, detached: !isWindows, windowsHide: true });
  let stderr = "";
  let lineBytes = 0;
  let cause: string | undefined;
  let isStopping = false;

  function signalAll(signal: NodeJS.Signals): void {
    if (child.pid === undefined) return;
    try {
      if (isWindows) spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
      else process.kill(-child.pid, signal);
    } catch {
      // None of them is left.
    }
  }
  const killAll = (): void => signalAll("SIGKILL");
  process.once("exit", killAll);

  function note(raw: string): void {
    let line = stripVTControlCharacters(raw);
    for (const [key, value] of Object.entries(program.env))
      if (value.length >= MIN_SECRET_CHARS) line = line.replaceAll(value, `[${key}]`);
    console.error(`[${name}] ${line}`);
    stderr = `${stderr}${line}\n`.slice(-STDERR_CHARS);
  }
  if (child.stderr) createInterface(child.stderr).on("line", note);
  if (child.stdout)
    createInterface(child.stdout).on("line", (line) => {
      lineBytes = 0;
      const message = parseJson(line);
      if (isObject(message) && message.jsonrpc) onMessage(message);
      else if (line.trim()) note(line);
    });
  child.stdout?.on("data", ({ length }: Buffer) => {
    if ((lineBytes += length) <= LINE_BYTES) return;
    cause = `was ended, because it sent more than ${formatBytes(LINE_BYTES)} at once`;
    child.stdout?.destroy();
    killAll();
  });
  // A write to a program that has just ended. `ended` tells of that.
  child.stdin?.on("error", () => undefined);

  const ended = new Promise<string>((resolve) => {
    const end = (how: string): void => {
      process.off("exit", killAll);
      const words = `The MCP server “${name}” ${cause ?? how}.`;
      if (!isStopping) console.error(words);
      isStopping = true;
      resolve(stderr.trim() ? `${words} It wrote:\n${stderr.trim()}` : words);
    };
    child.on("error", (error) => end(`could not be started: ${whyNotStarted(program, error)}`));
    child.on("exit", () => {
      // What it left behind would hold its pipes open, and `close` back.
      if (!isWindows) killAll();
      setTimeout(
        () => [child.stdout, child.stderr].map((pipe) => pipe?.destroy()),
        GRACE_MS,
      ).unref();
    });
    child.on("close", (code, signal) =>
      end(signal ? `was ended by ${signal}` : `stopped with exit code ${code}`),
    );
  });

  return {
    send: (message) => void child.stdin?.write(`${JSON.stringify(message)}\n`),
    ended,
    stop() {
      if (isStopping) return ended;
      isStopping = true;
      child.stdin?.end();
      signalAll("SIGTERM");
      const timer = setTimeout(killAll, GRACE_MS);
      return ended.finally(() => clearTimeout(timer));
    },
  };
}

function whyNotStarted({ command, cwd }: Program, error: NodeJS.ErrnoException): string {
  if (!existsSync(cwd)) return `its folder ${cwd} does not exist`;
  if (error.code !== "ENOENT") return `“${command}” failed with ${error.code ?? error.message}`;
  const advice = /\s/.test(command)
    ? "Arguments belong in “args”"
    : "Install it, or give its full path";
  return `“${command}” was not found. ${advice}`;
}
