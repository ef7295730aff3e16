import { displayTitle, documentTitle } from "../../domain";
import type { Share } from "../../exchange/share";
import type { Result } from "../../lib";
import { download } from "../kit/download";
import { showToast } from "../kit/layout/toast";

const FILE_NAME_CHARS = 80;

export function titleOf({ chat, prompt, modules, document }: Share): string {
  if (document) return documentTitle(document);
  return chat
    ? displayTitle(chat)
    : (prompt?.name ?? modules[0]?.about?.title ?? modules[0]?.tools[0]?.name ?? "Tool");
}

export function nounOf({ chat, prompt, document }: Share): string {
  return chat ? "chat" : document ? "document" : (prompt?.kind ?? "tool");
}

export function toolNames(modules: Share["modules"]): string {
  return modules
    .map(
      ({ tools, about }) => tools.map(({ name }) => name).join(", ") || about?.title || "unnamed",
    )
    .join(", ");
}

/** Downloads the file under the title, or says why there is none. */
export function saveAs(title: string, extension: string, file: Result<Blob>): void {
  const name = Array.from(title).slice(0, FILE_NAME_CHARS).join("");
  if (file.ok) download(`${name}.${extension}`, file.value);
  else showToast({ text: file.error, error: true });
}
