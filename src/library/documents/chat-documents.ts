import { documentTitle, type ToolResult } from "../../domain";
import { counted, fail, listed, ok, type Result } from "../../lib";
import { differences, type Replacement, withLineEndsOf } from "./differences";
import type { Documents } from "./documents";
import { withinDocumentLimit } from "./editing";
import { type ChatDocument, documentFileName, documentsOfChat, languageOfText } from "./filing";
import { findPassage } from "./find-passage";
import { listProposals, propose } from "./proposals";
import type { DocumentSession } from "./session";

// What a model does with the documents of its chat. The texts here are written for it to read.

const TITLE_CHARS = 200;
/** More changes than this are offered as one. */
const MOST_PROPOSALS = 40;

/** Makes a document, or proposes a new text for the chat's document of that title. */
export async function writeDocument(
  documents: Documents,
  chatId: string,
  given: { title: string; text: string },
): Promise<ToolResult> {
  const { read } = documents.store;
  const title = given.title.replace(/\s+/g, " ").trim().slice(0, TITLE_CHARS);
  const named = (await documentsOfChat(read, chatId)).findLast(
    ({ record }) => title && same(record.title, title),
  );
  if (named) return proposeText(documents, chatId, named, given.text);

  const language = languageOfText(title, given.text);
  const id = await documents.create({ title, text: given.text, language, chatId });
  if (!id.ok) return { ok: false, text: `${id.error}, so it was not made. Split it into several.` };
  documents.show(chatId, id.value);
  const made = (await documentsOfChat(read, chatId)).find(({ record }) => record.id === id.value);
  return {
    ok: true,
    text: `The user now sees the document, so do not repeat it. Its current text is the file ${JSON.stringify(made?.path)}.`,
    views: [{ kind: "document", id: id.value, title: made?.record.title ?? title }],
  };
}

/** Proposes to replace the one place where `find` stands. With an empty `find`, it adds to the end. */
export async function editDocument(
  documents: Documents,
  chatId: string,
  { title, find, replace }: { title: string; find: string; replace: string },
): Promise<ToolResult> {
  const all = await documentsOfChat(documents.store.read, chatId);
  const named =
    all.find(({ path }) => path === title) ??
    all.findLast(
      ({ record }) => same(documentTitle(record), title) || same(documentFileName(record), title),
    );
  if (!named) {
    const titles = listed(all.map(({ record }) => JSON.stringify(documentTitle(record))));
    const known = titles ? `This chat has ${titles}.` : "This chat has none: use create_document.";
    return { ok: false, text: `There is no document ${JSON.stringify(title)}. ${known}` };
  }
  return proposeIn(documents, chatId, named, (text, { doc }) => {
    const insert = withLineEndsOf(text, replace);
    if (find === "") {
      const gap =
        !text || text.endsWith("\n") || /^\s/.test(insert) ? "" : withLineEndsOf(text, "\n\n");
      return ok([{ from: text.length, to: text.length, insert: gap + insert }]);
    }
    const place = findPassage(text, withLineEndsOf(text, find));
    if (place.ok) return ok([{ ...place.value, insert }]);
    const isWaiting = !text.includes(find) && listProposals(doc).length > 0;
    const waiting = " Changes that the user has not accepted yet are not part of the text.";
    return fail(place.error + (isWaiting ? waiting : ""));
  });
}

async function proposeIn(
  documents: Documents,
  chatId: string | undefined,
  { record, path }: ChatDocument,
  plan: (text: string, session: DocumentSession) => Result<Replacement[]>,
): Promise<ToolResult> {
  const count = await documents.use(record.id, (session): Result<number> => {
    const text = session.text.toJSON();
    const planned = plan(text, session);
    if (!planned.ok) return planned;
    const after = planned.value.reduceRight(
      (whole, { from, to, insert }) => whole.slice(0, from) + insert + whole.slice(to),
      text,
    );
    const fits = withinDocumentLimit(after);
    return fits.ok
      ? ok(propose(session.doc, planned.value))
      : fail(`${fits.error} with this change.`);
  });
  if (!count.ok)
    return { ok: false, text: `${count.error} The document is the file ${JSON.stringify(path)}.` };
  if (count.value === 0) return { ok: true, text: "The document reads like that already." };
  if (chatId !== undefined) documents.show(chatId, record.id);
  return {
    ok: true,
    text: `Proposed ${counted(count.value, "change")}, for the user to accept or reject. Until then the text stays as it is.`,
    views: [
      { kind: "document", id: record.id, title: documentTitle(record), proposed: count.value },
    ],
  };
}

/** Proposes each run of lines in which the given text differs from the document's. */
export function proposeText(
  documents: Documents,
  chatId: string | undefined,
  document: ChatDocument,
  given: string,
): Promise<ToolResult> {
  return proposeIn(documents, chatId, document, (before) => {
    const after = withLineEndsOf(before, given);
    const changes = differences(before, after, "lines");
    return ok(
      changes.length > MOST_PROPOSALS ? [{ from: 0, to: before.length, insert: after }] : changes,
    );
  });
}

function same(a: string, b: string): boolean {
  return a.trim().toLowerCase() === b.trim().toLowerCase();
}
