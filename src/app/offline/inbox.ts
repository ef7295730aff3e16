import { prepareNewChat } from "../../chat";
import { type FilePart, LIMITS } from "../../domain";
import type { Store } from "../../store";
import { INBOX_CACHE } from "./protocol";

/** Moves what other apps or the extension sent into the new chat's draft, and resolves to what could not be taken. */
export function takeShared(store: Store): Promise<string[]> {
  return navigator.locks.request(INBOX_CACHE, () => emptyInbox(store));
}

async function emptyInbox(store: Store): Promise<string[]> {
  if (!(await caches.has(INBOX_CACHE))) return [];
  const inbox = await caches.open(INBOX_CACHE);
  const problems: string[] = [];
  for (const request of await inbox.keys()) {
    const form = await (await inbox.match(request))?.formData();
    if (!form) continue;
    const fields = ["title", "text", "url"]
      .map((name) => form.get(name))
      .filter((value) => typeof value === "string");
    // Apps often repeat the link, or the title, in the text.
    const lines = [...new Set(fields)].filter(
      (line, _, all) => !all.some((other) => other !== line && other.includes(line)),
    );

    const shared = form.getAll("files").filter((value) => value instanceof File);
    if (shared.length > LIMITS.attachmentsPerMessage)
      problems.push(
        `A message takes at most ${LIMITS.attachmentsPerMessage} attachments, so the rest were left out.`,
      );
    const files: FilePart[] = [];
    for (const file of shared.slice(0, LIMITS.attachmentsPerMessage)) {
      const read = await (await import("../../files/read-attachment")).readAttachment(store, file);
      if (read.ok) files.push(read.value);
      else problems.push(read.error);
    }
    await prepareNewChat(store, { text: lines.join("\n"), files, fromOutside: true });
    await inbox.delete(request);
  }
  return problems;
}
