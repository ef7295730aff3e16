import { NO_FILES } from "../model-fault";
import type { DeviceModel } from "../stored-models";

/** Named after the database, so that it is erased with it. */
const ROOT = "whittle-models";

async function root(): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(ROOT, { create: true });
}

export function canStoreFiles(): Promise<boolean> {
  return root().then(Boolean, () => false);
}

export async function folderOf(id: string): Promise<FileSystemDirectoryHandle> {
  return (await root()).getDirectoryHandle(id, { create: true });
}

export async function removeFolder(id: string): Promise<void> {
  await folderOf(id);
  await (await root()).removeEntry(id, { recursive: true });
}

/** As much of each file as is stored, in the order of `model.files`. */
async function storedFiles({ id, files }: DeviceModel): Promise<(File | undefined)[]> {
  const folder = await (await root()).getDirectoryHandle(id).catch(() => undefined);
  const read = async (name: string): Promise<File | undefined> =>
    (await folder?.getFileHandle(name))?.getFile();
  return Promise.all(files.map(({ name }) => read(name).catch(() => undefined)));
}

export async function storedBytes(model: DeviceModel): Promise<number> {
  return (await storedFiles(model)).reduce((sum, file) => sum + (file?.size ?? 0), 0);
}

/** The model's files. Throws `NO_FILES` unless each is whole. */
export async function openFiles(model: DeviceModel): Promise<File[]> {
  return (await storedFiles(model)).map((file, index) => {
    if (!file || file.size !== model.files[index]?.bytes) throw new Error(NO_FILES);
    return file;
  });
}
