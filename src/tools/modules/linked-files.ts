import * as z from "zod/mini";
import { defineSetting, phrase, phraseSchema } from "../../domain";
import { fail, type Result, sameValue } from "../../lib";
import type { Store } from "../../store";
import { describeFailure } from "../compiler/compiled";
import type { Sandboxes } from "../sandbox/contract";

const linkSchema = z.object({
  handle: z.custom<FileSystemFileHandle>(),
  /** The time and size of the file when it was last read. */
  stamp: z.optional(z.string()),
  /** Why the module does not match the file. */
  problem: z.optional(phraseSchema),
  /** The browser wants a click before it reads the file again. */
  locked: z.optional(z.boolean()),
});
export type FileLink = z.infer<typeof linkSchema>;

/** The files on this device that modules follow, by module id. */
export const linkedFiles = defineSetting(
  "local",
  "linkedToolFiles",
  z.record(z.string(), linkSchema),
  {},
);

const POLL_MS = 700;

/** Undefined ends the link. The file is left alone either way. */
export async function setLink(
  store: Store,
  moduleId: string,
  link: FileLink | undefined,
): Promise<void> {
  await store.write(async (tx) => {
    const others = Object.entries(await tx.setting(linkedFiles)).filter(([id]) => id !== moduleId);
    const value = Object.fromEntries(link ? [...others, [moduleId, link]] : others);
    // `tx.set` skips a value that looks unchanged, and all handles look alike.
    await tx.put("local", { id: linkedFiles.id, value });
  });
}

/** Saves the file's text as the module, if the file has changed. A text that does not compile changes nothing. */
async function follow(
  store: Store,
  id: string,
  link: FileLink,
  sandboxes: () => Promise<Sandboxes>,
): Promise<void> {
  const { handle } = link;
  const module = await store.read.get("modules", id);
  if (!module) return setLink(store, id, undefined);
  if (module.trashedAt !== undefined) return;

  const save = async (file: File): Promise<Result<unknown>> => {
    const source = await (await import("./remote-module")).readModuleFile(file);
    if (!source.ok) return source;
    const { saveModule } = await import("./save-module");
    const note = phrase("version.before-file-change", { name: handle.name });
    const saved = await saveModule(store, {
      id,
      source: source.value,
      note,
      sandboxes: await sandboxes(),
    });
    return saved.ok ? saved : fail(describeFailure(saved.error));
  };

  let next: FileLink;
  try {
    const file = await handle.getFile();
    const stamp = `${file.lastModified}/${file.size}`;
    if (stamp === link.stamp && !link.locked) return;
    const saved = await save(file);
    next = {
      handle,
      stamp,
      problem: saved.ok ? undefined : phrase("quoted", { text: saved.error }),
    };
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    const locked = error.name === "NotAllowedError";
    const problem = locked ? phrase("file.needs-permission") : phrase("file.gone");
    if (sameValue(problem, link.problem)) return;
    next = { handle, locked, problem };
  }
  // The user may have ended or changed the link meanwhile.
  const current = (await store.read.setting(linkedFiles))[id];
  if (current && (await current.handle.isSameEntry(handle))) await setLink(store, id, next);
}

/** Keeps linked modules in step with their files until the returned function is called. */
export function followLinkedFiles(store: Store, sandboxes: () => Promise<Sandboxes>): () => void {
  let timer: ReturnType<typeof setInterval> | undefined;
  const followAll = async (): Promise<void> => {
    for (const [id, link] of Object.entries(await store.read.setting(linkedFiles)))
      await follow(store, id, link, sandboxes);
  };
  const poll = (): void => {
    if (document.hidden) return;
    navigator.locks
      .request("whittle-linked-files", { ifAvailable: true }, (lock) => lock && followAll())
      .catch(console.error);
  };
  const stop = store.live(
    () => store.read.setting(linkedFiles),
    (links) => {
      clearInterval(timer);
      if (Object.keys(links).length > 0) timer = setInterval(poll, POLL_MS);
    },
    console.error,
  );
  return () => {
    stop();
    clearInterval(timer);
  };
}
