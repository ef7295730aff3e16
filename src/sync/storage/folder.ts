import { type DiskFolder, messageOf } from "../../lib";
import { SyncError } from "../failure";
import { type Remote, type RemoteObject, ROOT_FOLDER } from "./remote";

const nameOf = (error: unknown): string => (error instanceof Error ? error.name : "");

/** A folder on disk, which another program keeps the same on each device. */
export function createFolderRemote(picked: DiskFolder, stop: AbortSignal): Remote {
  /** People pick the folder that holds the library as often as the library's own. */
  const rootPath = picked.name === ROOT_FOLDER ? [] : [ROOT_FOLDER];

  async function folderAt(
    path: readonly string[],
    create = false,
  ): Promise<FileSystemDirectoryHandle> {
    stop.throwIfAborted();
    if ((await picked.queryPermission({ mode: "readwrite" })) !== "granted")
      throw new DOMException("Permission has lapsed", "NotAllowedError");
    let folder: FileSystemDirectoryHandle = picked;
    for (const name of [...rootPath, ...path])
      folder = await folder.getDirectoryHandle(name, { create });
    return folder;
  }

  async function placeOf(
    path: string,
    create = false,
  ): Promise<[FileSystemDirectoryHandle, string]> {
    const segments = path.split("/");
    const name = segments.pop() ?? "";
    return [await folderAt(segments, create), name];
  }

  async function fileAt(path: string): Promise<File> {
    const [folder, name] = await placeOf(path);
    return (await folder.getFileHandle(name)).getFile();
  }

  function explain(error: unknown): unknown {
    if (stop.aborted || error instanceof SyncError) return error;
    const where = `the folder “${picked.name}”`;
    switch (nameOf(error)) {
      case "NotAllowedError":
      case "SecurityError":
        return new SyncError(
          "permission",
          `The browser needs your permission again to use ${where}. Choose “Allow on every visit” if it offers that.`,
          error,
        );
      case "NotFoundError":
        return new SyncError(
          "address",
          `Whittle cannot find ${where}. Put it back, or disconnect and choose it again.`,
          error,
        );
      case "QuotaExceededError":
        return new SyncError("server", `The disk of ${where} is full: free some space.`, error);
      default:
        return new SyncError(
          "server",
          `Whittle could not use ${where}: ${messageOf(error)}`,
          error,
        );
    }
  }

  /** A file that is being replaced, or that a cloud drive has not downloaded, counts as not there yet. */
  async function ifThere<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (["NotFoundError", "NotReadableError"].includes(nameOf(error))) return undefined;
      throw explain(error);
    }
  }

  return {
    isCarried: true,
    // Folders are made with their first object: an empty one would only be something more to carry.
    prepare: () => Promise.resolve(),
    async list(folder) {
      const objects: RemoteObject[] = [];
      await ifThere(async () => {
        for await (const entry of (await folderAt([folder])).values()) {
          const file = entry.kind === "file" ? await ifThere(() => entry.getFile()) : undefined;
          if (file)
            objects.push({ name: entry.name, bytes: file.size, modifiedAt: file.lastModified });
        }
      });
      return objects;
    },
    get: (path) => ifThere(async () => new Uint8Array(await (await fileAt(path)).arrayBuffer())),
    size: (path) => ifThere(async () => (await fileAt(path)).size),
    async put(path, bytes) {
      try {
        const [folder, name] = await placeOf(path, true);
        // The browser writes beside the file, and swaps that in when the stream closes.
        const sink = await (await folder.getFileHandle(name, { create: true })).createWritable();
        await new Blob([bytes]).stream().pipeTo(sink);
      } catch (error) {
        throw explain(error);
      }
    },
    delete: (path) =>
      ifThere(async () => {
        const [folder, name] = await placeOf(path);
        await folder.removeEntry(name);
      }),
  };
}
