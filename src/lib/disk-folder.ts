type Access = { mode: "read" | "readwrite" };

/** The parts of the File System Access API that only Chromium has, and so TypeScript lacks. */
export interface DiskFolder extends FileSystemDirectoryHandle {
  queryPermission(access: Access): Promise<PermissionState>;
  /** It needs a click. */
  requestPermission(access: Access): Promise<PermissionState>;
}

type Picker = (options: Access & { id: string }) => Promise<DiskFolder>;

const picker = (): Picker | undefined =>
  (globalThis as { showDirectoryPicker?: Picker }).showDirectoryPicker;

export const canPickFolder = (): boolean => picker() !== undefined;

/** Undefined if the user cancels. The browser remembers the last place for each `id`. */
export async function pickFolder(
  id: string,
  mode: Access["mode"],
): Promise<DiskFolder | undefined> {
  return picker()
    ?.call(globalThis, { id, mode })
    .catch((error: unknown) => {
      if (error instanceof DOMException && error.name === "AbortError") return undefined;
      throw error;
    });
}
