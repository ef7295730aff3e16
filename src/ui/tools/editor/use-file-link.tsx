import { FileSymlink, Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { say } from "../../../domain";
import { linkedFiles, readModuleFile, setLink } from "../../../tools/modules";
import { Button } from "../../kit/controls/button";
import type { MenuItem } from "../../kit/controls/menu";
import { Notice } from "../../kit/layout/notice";
import { attempt, showToast } from "../../kit/layout/toast";
import { useServices, useSetting } from "../../kit/services";

/** The parts of the File System Access API that only some browsers have. */
interface FileAccess {
  showOpenFilePicker?: (options: object) => Promise<FileSystemFileHandle[]>;
  requestPermission?: () => Promise<PermissionState>;
}

const MODULE_FILES = {
  types: [
    { description: "Tool module", accept: { "text/javascript": [".ts", ".mts", ".js", ".mjs"] } },
  ],
};

/**
 * Linking a module to a file on disk: the menu's item, which is unset where the browser cannot,
 * and the notice of a link. `adopt` saves the file's first text, and resolves to whether it could.
 */
export function useFileLink(
  id: string,
  adopt: (source: string) => Promise<boolean>,
): { item?: MenuItem; notice: ReactNode } {
  const { store } = useServices();
  const link = useSetting(linkedFiles)[0][id];

  const browser = window as FileAccess;

  async function choose(): Promise<void> {
    const picked = await browser.showOpenFilePicker?.(MODULE_FILES).catch((error: unknown) => {
      if (error instanceof DOMException && error.name === "AbortError") return [];
      throw error;
    });
    const handle = picked?.[0];
    if (!handle) return;
    const source = await readModuleFile(await handle.getFile());
    if (source.ok && (await adopt(source.value))) return setLink(store, id, { handle });
    const why = source.ok ? "Mend its errors in the file, then link it again." : source.error;
    showToast({ text: `${handle.name} was not linked. ${why}`, error: true });
  }

  if (!link)
    return {
      item: browser.showOpenFilePicker && {
        label: "Link to a file on disk",
        icon: FileSymlink,
        run: () => attempt(choose()),
      },
      notice: null,
    };
  const { handle, problem, locked } = link;
  const unlock = (): void => attempt(Promise.resolve((handle as FileAccess).requestPermission?.()));
  return {
    item: {
      label: "Unlink the file",
      icon: Unlink,
      run: () => attempt(setLink(store, id, undefined)),
    },
    notice: (
      <Notice
        tone={problem ? "warning" : "info"}
        actions={locked && <Button onClick={unlock}>Reconnect</Button>}
      >
        {problem
          ? `The last good version of ${handle.name} is in use. ${say(problem)}`
          : `Following ${handle.name}. Each change to that file replaces this source; edits made here are not written to it.`}
      </Notice>
    ),
  };
}
