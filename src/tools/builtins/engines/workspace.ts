import { type Bytes, createLanes, messageOf } from "../../../lib";
import { callTool, type EngineHost } from "../../sandbox/inside/api";
import { writeFile } from "../../sandbox/inside/file-content";
import type { WorkingCopy } from "../../sandbox/protocol";

type Awaitable<T> = T | Promise<T>;

/** The folder of an engine's file system that holds the workspace. Paths are relative to it. */
export interface Folder {
  /** Each file, with a value that is no longer the same once the file may have changed. */
  scan(): Awaitable<Map<string, unknown>>;
  read(path: string): Awaitable<Uint8Array>;
  /** It makes the folders on the way. */
  write(path: string, bytes: Bytes): Awaitable<void>;
  remove(path: string): Awaitable<void>;
}

export interface Mirror {
  /** Does the work on the workspace as it is now, and then keeps what it changed, also if it throws. */
  during<T>(work: () => Promise<T>): Promise<T>;
  /** Calls one of the chat's tools from within that work. Each sees the other's files. */
  callTool(name: string, args?: unknown): Promise<unknown>;
}

/** So many files are named one by one in a note. */
const NAMED_FILES = 5;

/** Keeps a folder the same as the chat's workspace. A file that fails is reported, and does not stop the call. */
export function followWorkspace({ whittle, request }: EngineHost, folder: Folder): Mirror {
  /** The id that each file has in the workspace, and its stamp in the folder, when the two last agreed. */
  const ids = new Map<string, string>();
  let stamps = new Map<string, unknown>();
  const inLane = createLanes();

  async function pull(): Promise<void> {
    const files = new Map((await whittle.files.list()).map((file) => [file.name, file]));
    const gone = [...ids.keys()].filter((name) => !files.has(name));
    const names = [...files.values()].flatMap(({ name, id }) => (ids.get(name) === id ? [] : name));
    for (const name of gone) {
      ids.delete(name);
      stamps.delete(name);
      await Promise.resolve()
        .then(() => folder.remove(name))
        .catch(() => undefined);
    }
    const [taken, recoded]: [string[], string[]] = [[], []];
    while (names.length > 0) {
      const copies = (await request({ op: "copy", names })) as WorkingCopy[];
      for (const [index, name] of names.splice(0, copies.length).entries()) {
        const copy = copies[index];
        try {
          if (!copy?.ok) throw new Error(copy?.error);
          await folder.write(name, new Uint8Array(copy.value.bytes));
          ids.set(name, files.get(name)?.id ?? "");
          taken.push(name);
          if (copy.value.isRecoded) recoded.push(name);
        } catch (error) {
          console.warn(`[${name} was not loaded: ${messageOf(error)}]`);
        }
      }
    }
    for (const name of recoded.slice(0, NAMED_FILES))
      console.log(`[This copy of ${name} is in UTF-8, with LF line ends.]`);
    if (taken.length === 0) return;
    const now = await folder.scan();
    for (const name of taken) stamps.set(name, now.get(name));
    await nextMillisecond();
  }

  async function push(): Promise<void> {
    const [before, now] = [stamps, await folder.scan()];
    stamps = now;
    for (const name of before.keys())
      if (!now.has(name) && ids.delete(name))
        await request({ op: "remove", name }).catch(() => undefined);
    const unkept = new Map<string, string[]>();
    for (const [name, stamp] of now) {
      if (Object.is(before.get(name), stamp)) continue;
      try {
        ids.set(name, (await writeFile(request, name, await folder.read(name))).id);
      } catch (error) {
        // With no id, the next call gets the workspace's file back, if there is one.
        ids.delete(name);
        unkept.set(messageOf(error), [...(unkept.get(messageOf(error)) ?? []), name]);
      }
    }
    for (const [cause, names] of unkept) {
      const more = names.length > NAMED_FILES ? ` and ${names.length - NAMED_FILES} more` : "";
      console.warn(`[Not saved: ${names.slice(0, NAMED_FILES).join(", ")}${more}. ${cause}]`);
    }
    await nextMillisecond();
  }

  const inTurn = (step: () => Promise<void>): Promise<void> => inLane("", 1, step);
  return {
    async during(work) {
      await inTurn(pull);
      return work().finally(() => inTurn(push));
    },
    async callTool(name, args) {
      await inTurn(push);
      return callTool(request, name, args).finally(() => inTurn(pull));
    },
  };
}

/** A stamp may be a time, which must differ for a write that follows at once. */
async function nextMillisecond(): Promise<void> {
  for (const now = Date.now(); Date.now() === now;)
    await new Promise((resolve) => setTimeout(resolve));
}
