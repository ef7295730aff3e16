import { phrase, type RawEntry } from "../../../domain";
import { documentRecords } from "../../../library/documents";
import { derivedId } from "../../derived-id";
import type { DocumentChange, Leave, SourcePart } from "../source-chat";
import type { Turn } from "./turns";

/** The newest of a document's earlier texts that become its versions. The calls hold them all. */
const MOST_VERSIONS = 20;

/** An artifact or canvas as one change left it. */
interface State {
  key: string;
  title: string;
  language?: string;
  text: string;
  turn: Turn;
}

export interface SourceDocument {
  id: string;
  /** As the chat's current branch ends. */
  last: State;
  earlier: State[];
}

/** The documents that a branch has so far, the one last written in at the end. */
type Shelf = ReadonlyMap<string, State>;

function changed(shelf: Shelf, change: DocumentChange, turn: Turn): State | undefined {
  const key = change.key ?? [...shelf.keys()].at(-1) ?? "";
  const before = shelf.get(key);
  const text = typeof change.text === "string" ? change.text : before && change.text(before.text);
  if (text === undefined) return undefined;
  const title = change.title ?? before?.title ?? "";
  return { key, title, language: change.language ?? before?.language, text, turn };
}

/**
 * Follows each artifact and canvas down every branch. The turns that come back show its document
 * wherever it changed. A change that does not fit stays the call that it was.
 */
export async function withDocuments(
  chatId: string,
  turns: readonly Turn[],
  leafKey: string | undefined,
  leave: Leave,
): Promise<{ turns: Turn[]; documents: SourceDocument[] }> {
  const shelves = new Map<string | undefined, Shelf>();
  const states = new Map<SourcePart, State>();
  for (const turn of turns) {
    let shelf = shelves.get(turn.parent) ?? new Map<string, State>();
    for (const part of turn.parts) {
      if (part.type !== "call" || !part.document) continue;
      const state = changed(shelf, part.document, turn);
      if (!state) leave("Edits that do not fit the document as it was exported");
      else {
        states.set(part, state);
        shelf = new Map([...[...shelf].filter(([key]) => key !== state.key), [state.key, state]]);
      }
    }
    shelves.set(turn.key, shelf);
  }

  const all = [...states.values()];
  const documents = new Map<string, SourceDocument>();
  for (const [key, newest] of new Map(all.map((state) => [state.key, state]))) {
    const last = shelves.get(leafKey ?? turns.at(-1)?.key)?.get(key) ?? newest;
    const earlier = all.filter((state) => state.key === key && state.text !== last.text);
    documents.set(key, { id: await derivedId(chatId, key, last.text), last, earlier });
  }

  function shown(part: SourcePart, index: number, parts: SourcePart[]): SourcePart[] {
    const before = parts[index - 1];
    if (part.type === "result" && before && states.has(before)) return [];
    const state = states.get(part);
    if (!state || part.type !== "call") return [part];
    const title = state.title || "Untitled document";
    const isWhole = typeof part.document?.text === "string";
    const view = { kind: "document", id: documents.get(state.key)?.id, title };
    return [
      isWhole
        ? { type: "call", name: "create_document", args: { title, text: state.text } }
        : { type: "call", name: "edit_document", args: part.args },
      { type: "result", text: `“${title}” was saved.`, views: [view] },
    ];
  }
  return {
    turns: turns.map((turn) => ({ ...turn, parts: turn.parts.flatMap(shown) })),
    documents: [...documents.values()],
  };
}

/** A document's records with its versions. None, and reported, if it is too large to be one. */
export function entriesOf(
  { id, last, earlier }: SourceDocument,
  place: { createdAt: number; chatId: string; messageId?: string; projectId?: string },
  leave: Leave,
): RawEntry[] {
  const { title, language, text } = last;
  const records = documentRecords({ id, title, language, text, ...place });
  if (!records.ok) {
    leave("Documents that are too large, whose text is in their calls");
    return [];
  }
  const versions = earlier.slice(-MOST_VERSIONS).map((state, index) => {
    const createdAt = (state.turn.atMs ?? place.createdAt) + index;
    const note = phrase("version.from-import");
    const record = {
      id: `${id}-${index}`,
      createdAt,
      updatedAt: createdAt,
      ownerId: id,
      text: state.text,
      note,
    };
    return { table: "versions", record };
  });
  return [...versions, ...records.value];
}
