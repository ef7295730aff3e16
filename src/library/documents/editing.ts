import * as Y from "yjs";
import { LIMITS, type Phrase, phrase, withinLimit } from "../../domain";
import { ok, type Result } from "../../lib";
import { differences, type Replacement } from "./differences";
import { listProposals, proposalsIn } from "./proposals";
import type { DocumentSession } from "./session";

// Changes to a document that are not typing. Each is one step for Undo.

export function withinDocumentLimit(text: string): Result<string> {
  return withinLimit(text, "The document", text, LIMITS.documentBytes);
}

/** Makes the replacements, whose offsets are all those of the present text. */
function replace(
  { doc, text, undo, history }: DocumentSession,
  replacements: readonly Replacement[],
  note: Phrase,
  alongside?: () => void,
): Result<undefined> {
  const before = text.toJSON();
  let [after, at, removedChars, addedChars] = ["", 0, 0, 0];
  const placed = replacements
    .toSorted((a, b) => a.from - b.from)
    .map(({ insert, ...place }) => {
      const [from, to] = [Math.max(at, place.from), Math.max(at, place.to)];
      after += before.slice(at, from);
      const edit = { index: after.length, length: to - from, insert };
      after += insert;
      [at, removedChars, addedChars] = [to, removedChars + to - from, addedChars + insert.length];
      return edit;
    });
  const fits = withinDocumentLimit(after + before.slice(at));
  if (!fits.ok && addedChars > removedChars) return fits;

  history.beforeEdit({ removedChars, addedChars, note });
  undo.stopCapturing();
  doc.transact(() => {
    for (const { index, length, insert } of placed) {
      text.delete(index, length);
      text.insert(index, insert);
    }
    alongside?.();
  });
  undo.stopCapturing();
  return ok(undefined);
}

export function acceptProposals(
  session: DocumentSession,
  ids: readonly string[],
): Result<undefined> {
  const chosen = listProposals(session.doc).filter(({ id }) => ids.includes(id));
  const edits = chosen.flatMap((proposal) => proposal.edits);
  return replace(session, edits, phrase("version.before-proposal"), () => {
    for (const { id } of chosen) proposalsIn(session.doc).delete(id);
  });
}

export function rejectProposals({ doc, undo }: DocumentSession, ids: readonly string[]): void {
  undo.stopCapturing();
  doc.transact(() => ids.forEach((id) => proposalsIn(doc).delete(id)));
  undo.stopCapturing();
}

/** Brings back an earlier text as an edit of the lines that differ, so it merges like any other. */
export async function restoreText(
  session: DocumentSession,
  earlier: string,
): Promise<Result<undefined>> {
  const note = phrase("version.before-restore");
  await session.history.keep(note);
  return replace(session, differences(session.text.toJSON(), earlier, "lines"), note);
}

/**
 * What was typed into text that this device lacks: text that has yet to arrive, or that was deleted
 * for good on a device which knew nothing of this typing. Yjs holds it back, as it has no place for it.
 */
export function strayTyping({ doc }: DocumentSession): string {
  const held = doc.store.pendingStructs?.update;
  if (!held) return "";
  const pieces = Y.decodeUpdateV2(held).structs.map((struct) =>
    struct instanceof Y.Item && struct.content instanceof Y.ContentString ? struct.content.str : "",
  );
  const typed = pieces.join("");
  return typed.trim() && doc.getMap("facts").get("keptStray") !== typed ? typed : "";
}

/** Adds the stray typing to the end of the text. */
export function keepStrayTyping(session: DocumentSession): Result<undefined> {
  const typed = strayTyping(session);
  const end = session.text.length;
  const addition = { from: end, to: end, insert: end > 0 ? `\n\n${typed}` : typed };
  return replace(session, [addition], phrase("version.edited"), () =>
    session.doc.getMap("facts").set("keptStray", typed),
  );
}
