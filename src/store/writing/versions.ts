import type { Version } from "../../domain";
import { newId } from "../../lib";
import type { Writer } from "./writer";

/** Adds a text to its owner's history, as the newest. With `most`, the oldest beyond that number go. */
export async function addVersion(
  tx: Writer,
  version: Pick<Version, "ownerId" | "field" | "text" | "note">,
  most = Infinity,
): Promise<void> {
  const history = await tx.versions(version.ownerId, version.field);
  const createdAt = Math.max(Date.now(), (history[0]?.createdAt ?? 0) + 1);
  await tx.put("versions", { ...version, id: newId(createdAt), createdAt });
  await tx.purge(
    "versions",
    history.slice(most - 1).map(({ id }) => id),
  );
}

/** `addVersion`, unless the text is blank or the history has it. */
export async function keepVersion(
  ...[tx, version, most]: Parameters<typeof addVersion>
): Promise<void> {
  const history = await tx.versions(version.ownerId, version.field);
  if (version.text.trim() && !history.some(({ text }) => text === version.text))
    await addVersion(tx, version, most);
}
