import type { Chat, FilePart, ToolResult, WorkspaceFile } from "../../domain";
import {
  describeWrite,
  type FolderChange,
  folderOfProject,
  type LinkedFolder,
  type Listing,
  listLinked,
  makeWrite,
  type Write,
} from "../../files/linked";
import { fail, once, type Result } from "../../lib";
import type { Store } from "../../store";
import type { RunContext, RunResult } from "../../tools";

const NAMED_FILES = 10;
const DECLINED = "the user did not accept it";

type Call = Required<Pick<RunContext, "signal" | "askUser">>;

/** A project's linked folder, as one call meets it. With no such folder it changes nothing. */
export interface FolderCall {
  /** The chat's files with the folder's among them, as the disk has those now. */
  among(files: Iterable<WorkspaceFile>): Promise<FilePart[]>;
  /** Puts what the call changed in the folder to the user, and writes what they accept. The result keeps only that. */
  settle(result: RunResult): Promise<RunResult>;
}

export function folderCall(store: Store, { projectId }: Chat, call: Call): FolderCall {
  const open = once(async () => {
    const folder =
      projectId === undefined ? undefined : await folderOfProject(store.read, projectId);
    return folder && linkedCall(store, folder, call);
  });
  return {
    among: async (files) => (await open())?.among(files) ?? Array.from(files, ({ file }) => file),
    settle: async (result) => (await open())?.settle(result) ?? result,
  };
}

function linkedCall(store: Store, folder: LinkedFolder, call: Call): FolderCall {
  const isInside = (name: string): boolean => name.startsWith(folder.root);
  let problem: string | undefined;
  const list = once(async () => {
    const listing = await listWithLeave(store, folder, call);
    if (!listing.ok) problem = listing.error;
    return listing;
  });

  return {
    async among(files) {
      const listing = await list();
      // What earlier calls wrote there is on the disk, where it may have been changed since.
      const others = [...files].filter(
        ({ file, origin }) => origin !== "written" || !isInside(file.name),
      );
      return [...others.map(({ file }) => file), ...(listing.ok ? listing.value.files : [])];
    },
    async settle(result) {
      const { files = [], removed = [] } = result;
      const writes: Write[] = removed
        .filter(isInside)
        .map((name) => ({ path: name.slice(folder.root.length), content: undefined }));
      for (const { name, fileId } of files.filter(({ name }) => isInside(name))) {
        const content = await store.files.getLocal(fileId);
        if (content) writes.push({ path: name.slice(folder.root.length), content });
      }
      if (writes.length === 0) return problem ? withNotes(result, [problem]) : result;

      const refused = await carryOut(folder, await list(), writes, call);
      const isKept = (name: string): boolean =>
        !isInside(name) || !refused.has(name.slice(folder.root.length));
      const kept = {
        ...result,
        files: files.filter(({ name }) => isKept(name)),
        removed: removed.filter(isKept),
      };
      return withNotes(kept, [
        ...(problem ? [problem] : []),
        ...outcomesOf(folder, writes, refused),
      ]);
    },
  };
}

/** A browser forgets its leave to read a folder, and gives it again only on a click. */
async function listWithLeave(
  store: Store,
  folder: LinkedFolder,
  { askUser, signal }: Call,
): Promise<Result<Listing>> {
  const mayRead = async (): Promise<boolean> =>
    (await folder.handle.queryPermission({ mode: "read" })) === "granted";
  if (!(await mayRead()))
    await askUser({ kind: "linked-folder", projectId: folder.projectId, changes: [] });
  return (await mayRead())
    ? listLinked(store, folder, signal)
    : fail(
        `The user did not let the folder “${folder.handle.name}” be read, so its files are missing.`,
      );
}

/** Resolves to why each write that was not made was not, by its path. */
async function carryOut(
  { handle, projectId }: LinkedFolder,
  listing: Result<Listing>,
  writes: readonly Write[],
  { askUser }: Call,
): Promise<Map<string, string>> {
  if (!listing.ok) return new Map(writes.map(({ path }) => [path, "the folder cannot be reached"]));
  const refused = new Map<string, string>();
  const proposed = new Map<Write, FolderChange>();
  for (const write of writes) {
    const change = await describeWrite(handle, listing.value, write);
    if (!change.ok) refused.set(write.path, change.error);
    else if (change.value) proposed.set(write, change.value);
  }
  if (proposed.size === 0) return refused;

  const answer = await askUser({
    kind: "linked-folder",
    projectId,
    changes: [...proposed.values()],
  });
  const accepted: unknown[] = Array.isArray(answer?.accepted) ? answer.accepted : [];
  for (const write of proposed.keys()) {
    const made = accepted.includes(write.path)
      ? await makeWrite(handle, listing.value, write)
      : fail(DECLINED);
    if (!made.ok) refused.set(write.path, made.error);
  }
  return refused;
}

/** One sentence for the paths that fared alike. */
function outcomesOf(
  { root }: LinkedFolder,
  writes: readonly Write[],
  refused: ReadonlyMap<string, string>,
): string[] {
  return [...new Set(writes.map(({ path }) => refused.get(path)))].map((reason) => {
    const paths = writes
      .filter(({ path }) => refused.get(path) === reason)
      .map(({ path }) => root + path);
    const more = paths.length > NAMED_FILES ? ` and ${paths.length - NAMED_FILES} more` : "";
    const named = paths.slice(0, NAMED_FILES).join(", ") + more;
    return reason
      ? `Not changed on the disk, as ${reason}: ${named}`
      : `Changed on the user's disk: ${named}`;
  });
}

function withNotes<T extends ToolResult>(result: T, notes: readonly string[]): T {
  return { ...result, text: [result.text, ...notes.map((note) => `[${note}]`)].join("\n") };
}
