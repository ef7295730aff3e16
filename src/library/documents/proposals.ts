import * as Y from "yjs";
import * as z from "zod/mini";
import { decodeBase64, newId, toBase64 } from "../../lib";
import { textIn } from "../../lib/shared-text";
import { differences, type Replacement } from "./differences";

// A proposal is part of the Yjs document, so it is saved and synced with the text. Its places are
// tied to characters and not to offsets, so it applies whatever is typed around it meanwhile.

/** Yjs relative positions, in base64. */
const stretchSchema = z.object({ start: z.string(), end: z.string() });
export type Stretch = z.infer<typeof stretchSchema>;

const storedSchema = z.extend(stretchSchema, {
  edits: z.array(z.extend(stretchSchema, { insert: z.string() })),
});

/** A proposed change to a passage, at its present offsets. */
export interface Proposal {
  id: string;
  from: number;
  to: number;
  /** Only the words that change, so what the user typed among the others stays. */
  edits: Replacement[];
}

/** The origin of a proposal's arrival, which is not the user's to undo. */
const PROPOSED = Symbol("proposed");

export function proposalsIn(doc: Y.Doc): Y.Map<unknown> {
  return doc.getMap("proposals");
}

/** Marks a stretch so that it can be found again. What is typed at either end stays outside it. */
export function stretchAt(doc: Y.Doc, from: number, to: number): Stretch {
  const mark = (index: number, side: number): string =>
    toBase64(
      Y.encodeRelativePosition(Y.createRelativePositionFromTypeIndex(textIn(doc), index, side)),
    );
  return { start: mark(from, from === to ? -1 : 0), end: mark(to, -1) };
}

/** Undefined while the characters that it is tied to have not reached this device. */
export function placeOf(doc: Y.Doc, stretch: Stretch): { from: number; to: number } | undefined {
  const [from, to] = [stretch.start, stretch.end].map((mark) => {
    try {
      const position = Y.decodeRelativePosition(decodeBase64(mark) ?? new Uint8Array());
      return Y.createAbsolutePositionFromRelativePosition(position, doc)?.index;
    } catch {
      return undefined;
    }
  });
  return from === undefined || to === undefined ? undefined : { from, to: Math.max(from, to) };
}

/** The open proposals, in the order of the text. */
export function listProposals(doc: Y.Doc): Proposal[] {
  const found = [...proposalsIn(doc)].flatMap(([id, value]): Proposal[] => {
    const stored = storedSchema.safeParse(value).data;
    const place = stored && placeOf(doc, stored);
    if (!place) return [];
    const edits = stored.edits.flatMap(({ insert, ...stretch }) => {
      const at = placeOf(doc, stretch);
      return at ? { ...at, insert } : [];
    });
    if (edits.length < stored.edits.length) return [];
    const from = Math.min(place.from, edits[0]?.from ?? Infinity);
    return [{ id, from, to: Math.max(place.to, edits.at(-1)?.to ?? 0), edits }];
  });
  return found.sort((a, b) => a.from - b.from || (a.id < b.id ? -1 : 1));
}

/**
 * Proposes the replacements, which must not overlap. An open proposal that changes some of the same
 * characters gives way. Returns how many were made: one that would change nothing is not.
 */
export function propose(doc: Y.Doc, replacements: readonly Replacement[]): number {
  const text = textIn(doc).toJSON();
  const map = proposalsIn(doc);
  const open = listProposals(doc);
  const real = replacements.filter(({ from, to, insert }) => text.slice(from, to) !== insert);
  doc.transact(() => {
    for (const { from, to, insert } of real) {
      const edits = differences(text.slice(from, to), insert, "words").map((edit) => ({
        ...edit,
        from: from + edit.from,
        to: from + edit.to,
      }));
      for (const other of open)
        if (other.edits.some((a) => edits.some((b) => clash(a, b)))) map.delete(other.id);
      // Ids rise, so two additions at one place stay in the order in which they came.
      const latest = [...map.keys()].sort().at(-1) ?? "";
      const id = newId();
      map.set(id > latest ? id : `${latest}+`, {
        ...stretchAt(doc, from, to),
        edits: edits.map((edit) => ({
          ...stretchAt(doc, edit.from, edit.to),
          insert: edit.insert,
        })),
      });
    }
  }, PROPOSED);
  return real.length;
}

function clash(a: Replacement, b: Replacement): boolean {
  const isRepeat = a.from === b.from && a.to === b.to && a.insert === b.insert;
  return isRepeat || (a.from < b.to && b.from < a.to);
}
