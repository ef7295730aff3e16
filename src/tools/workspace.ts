import { type FilePart, freePath, LIMITS, type ToolResult, workspacePath } from "../domain";
import { fail, formatBytes, ok, once } from "../lib";
import { storeFile } from "../library";
import type { Store } from "../store";
import type { Workspace } from "./contract";

const LISTED_NAMES = 50;

export type Changes = Pick<ToolResult, "files" | "removed">;

export interface CallWorkspace extends Workspace {
  /** What the call has written and deleted so far, as the fields of its result. */
  changes(): Changes;
  /** Takes in what a call that this one made has changed. That call's result holds those changes. */
  adopt(changes: Changes): void;
}

/** `readFiles` is asked once, when the files are first needed. */
export function openWorkspace(
  store: Store,
  readFiles: () => Promise<Iterable<FilePart>>,
): CallWorkspace {
  const before = once(async () => [...(await readFiles())]);
  /** Undefined stands for a deleted file. */
  const [adopted, own] = [
    new Map<string, FilePart | undefined>(),
    new Map<string, FilePart | undefined>(),
  ];
  let listed: Map<string, FilePart> | undefined;
  const spent = { files: 0, bytes: 0 };

  async function list(): Promise<Map<string, FilePart>> {
    const files = await before();
    if (listed) return listed;
    listed = new Map(files.map((file) => [file.name, file]));
    for (const [name, file] of [...adopted, ...own]) change(name, file);
    return listed;
  }
  function change(name: string, file: FilePart | undefined): void {
    if (file) listed?.set(name, file);
    else listed?.delete(name);
  }

  return {
    list,
    async write(name, content, options) {
      const wanted = workspacePath(name);
      if (!wanted)
        return fail(
          `${JSON.stringify(name.slice(0, 80))} cannot name a file. Use a path such as "out/report.csv".`,
        );
      if (++spent.files > LIMITS.writtenFilesPerCall)
        return fail(`One call can write at most ${LIMITS.writtenFilesPerCall} files.`);
      if (spent.bytes + content.size > LIMITS.writtenBytesPerCall)
        return fail(`One call can write at most ${formatBytes(LIMITS.writtenBytesPerCall)}.`);
      spent.bytes += content.size;

      const [stored, files] = [await storeFile(store, wanted, content), await list()];
      const isOther = (path: string): boolean =>
        (files.get(path) ?? stored).fileId !== stored.fileId;
      const file = { ...stored, name: options?.keepExisting ? freePath(wanted, isOther) : wanted };
      own.set(file.name, file);
      change(file.name, file);
      return ok(file);
    },
    async remove(name) {
      if (!(await list()).has(name)) return;
      own.set(name, undefined);
      change(name, undefined);
    },
    changes() {
      const files = [...own.values()].filter((file) => file !== undefined);
      const removed = [...own].flatMap(([name, file]) => (file ? [] : name));
      return { ...(files.length > 0 && { files }), ...(removed.length > 0 && { removed }) };
    },
    adopt({ files = [], removed = [] }) {
      const changed = [
        ...removed.map((name) => [name, undefined] as const),
        ...files.map((file) => [file.name, file] as const),
      ];
      for (const [name, file] of changed) {
        own.delete(name);
        adopted.set(name, file);
        change(name, file);
      }
    },
  };
}

/** Says that no file has the name, and which ones there are. */
export function noSuchFile(name: string, files: ReadonlyMap<string, FilePart>): string {
  const names = [...files.keys()];
  const more = names.length > LISTED_NAMES ? `, and ${names.length - LISTED_NAMES} more` : "";
  return `There is no file named "${name}". Files: ${names.slice(0, LISTED_NAMES).join(", ") || "none"}${more}.`;
}
