import { callsOf, type FilePart, filesOf, type Part, writtenBy } from "./part";
import { isReadable, type Message } from "./tables/message";

// A chat's files are not stored as a list. They follow from its project and its branch, so a retry
// or an edit starts from the files as they were at that point.

export interface WorkspaceFile {
  /** Its `name` is its path in the workspace. */
  file: FilePart;
  origin: "project" | "attached" | "written";
}

/** The type of a dropped folder. Its own bytes are only the list of its members. */
export const FOLDER_MIME = "inode/directory";

const PATH_CHARS = 500;
/** Where the consoles have the workspace, and where models have learnt to look for one. */
const FOLDER = /^\/(?:files|mnt\/data)\//;

/** The name as a path within the workspace, or undefined if it is empty, too long or leads out of it. */
export function workspacePath(name: string): string | undefined {
  const steps = name
    .replace(FOLDER, "")
    .split(/[/\\]/)
    .filter((step) => step !== "" && step !== ".");
  const path = steps.join("/");
  const isSound = path.length <= PATH_CHARS && !steps.includes("..") && !/\p{Cc}/u.test(path);
  return path && isSound ? path : undefined;
}

/** The path itself, or the first free one of "name (2).ext", "name (3).ext" and so on. */
export function freePath(path: string, isTaken: (path: string) => boolean): string {
  let free = path;
  for (let copy = 2; isTaken(free); copy++) free = path.replace(/(\.[^./]*)?$/, ` (${copy})$1`);
  return free;
}

export interface WorkspaceState {
  /** By path, in the order in which they came. */
  files: Map<string, WorkspaceFile>;
  /** The path that each attachment got, by its `fileId` and name. */
  pathOf(attachment: FilePart): string | undefined;
}

/**
 * The files at the end of a branch. An attachment never replaces another file: it gets a numbered
 * name. What a tool writes does, though the message that brought the original still has that. A call
 * whose result is kept from the model changes nothing until the result is sent.
 */
export function workspaceOf(
  projectFiles: readonly FilePart[],
  branch: readonly Message[],
): WorkspaceState {
  const files = new Map<string, WorkspaceFile>();
  const paths = new Map<string, string>();
  const keyOf = ({ fileId, name }: FilePart): string => `${fileId}/${name}`;

  function attach(file: FilePart, wanted: string, origin: WorkspaceFile["origin"]): void {
    const isOther = (path: string): boolean =>
      (files.get(path)?.file ?? file).fileId !== file.fileId;
    const name = freePath(workspacePath(wanted) ?? "file", isOther);
    files.set(name, { file: { ...file, name }, origin });
    paths.set(keyOf(file), name);
  }
  function attachWhole(file: FilePart, origin: WorkspaceFile["origin"]): void {
    if (file.mime !== FOLDER_MIME) attach(file, file.name.replace(/[/\\]/g, "_"), origin);
    for (const member of file.members ?? []) attach(member, member.name, origin);
  }

  for (const file of projectFiles) attachWhole(file, "project");
  for (const message of branch) {
    if (message.trashedAt !== undefined || !isReadable(message)) continue;
    for (const part of message.parts) {
      if (part.type === "file") attachWhole(part, message.role === "user" ? "attached" : "written");
      if (part.type !== "call" || part.withheld) continue;
      for (const name of part.result?.removed ?? []) files.delete(name);
      for (const file of writtenBy(part))
        if (workspacePath(file.name) === file.name)
          files.set(file.name, { file, origin: "written" });
    }
  }
  return { files, pathOf: (attachment) => paths.get(keyOf(attachment)) };
}

/** The attachments with their members, and what the calls wrote. */
export function everyFileOf(parts: readonly Part[]): FilePart[] {
  return [...filesOf(parts), ...callsOf(parts).flatMap(writtenBy)].flatMap((file) => [
    file,
    ...(file.members ?? []),
  ]);
}
