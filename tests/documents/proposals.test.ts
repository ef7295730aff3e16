import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { newChat } from "../../src/domain";
import { editDocument, writeDocument } from "../../src/library/documents/chat-documents";
import { createDocuments } from "../../src/library/documents/documents";
import { acceptProposals, rejectProposals } from "../../src/library/documents/editing";
import { documentsOfChat } from "../../src/library/documents/filing";
import { listProposals, propose } from "../../src/library/documents/proposals";
import { testStore } from "../support/store";
import { addDocument, opened } from "./support";

async function drafted(text) {
  const store = await testStore();
  const documents = createDocuments(store, () => undefined);
  const { views } = await writeDocument(documents, "chat", { title: "Plan", text });
  const held = documents.hold(views[0].id);
  const session = await held.session;
  onTestFinished(session.close);
  const ids = () => listProposals(session.doc).map(({ id }) => id);
  return {
    ...{ store, documents, session, ids },
    edit: (find, replace, title = "Plan") =>
      editDocument(documents, "chat", { title, find, replace }),
    acceptAll: () => (acceptProposals(session, ids()), session.text.toJSON()),
  };
}

test("proposals change nothing until they are accepted, one by one or together", async () => {
  const { session, edit, ids, acceptAll, store } = await drafted("Red. Green. Blue. Grey.");
  for (const word of ["Red", "Green", "Blue", "Grey"])
    expect((await edit(word, `Dark ${word}`)).ok).toBe(true);
  expect(session.text.toJSON()).toBe("Red. Green. Blue. Grey.");
  expect(listProposals((await opened(store, session.id)).doc)).toHaveLength(4);
  acceptProposals(session, [ids()[1]]);
  rejectProposals(session, [ids()[0]]);
  expect(acceptAll()).toBe("Red. Dark Green. Dark Blue. Dark Grey.");
  session.undo.undo();
  expect([session.text.toJSON(), ids().length]).toEqual(["Red. Dark Green. Blue. Grey.", 2]);
  await expect
    .poll(async () => (await store.read.versions(session.id)).at(-1)?.text)
    .toBe("Red. Green. Blue. Grey.");
});

test("a proposal applies after typing before it, after it, and among the words that it keeps", async () => {
  const { session, edit, acceptAll } = await drafted("We meet on Monday in the old hall.");
  await edit("We meet on Monday in the old hall.", "We meet on Friday in the old hall.");
  session.text.insert(34, " Bring food.");
  session.text.insert(25, "very ");
  session.text.insert(0, "News: ");
  expect(acceptAll()).toBe("News: We meet on Friday in the very old hall. Bring food.");
});

test("accepting any proposal gives the proposed text, around whatever was typed outside it", async () => {
  const store = await testStore();
  const words = fc
    .array(fc.constantFrom("a", "bb", " ", "\n", "\r\n", "é", "🙂", "😀", "longer "))
    .map((all) => all.join(""));
  await fc.assert(
    fc.asyncProperty(words, words, words, async (old, next, typed) => {
      const session = await opened(store, await addDocument(store, `[${old}]`));
      propose(session.doc, [{ from: 1, to: 1 + old.length, insert: next }]);
      session.text.insert(session.text.length, typed);
      session.text.insert(0, typed);
      acceptProposals(
        session,
        listProposals(session.doc).map(({ id }) => id),
      );
      expect(session.text.toJSON()).toBe(`${typed}[${next}]${typed}`);
      session.close();
    }),
    { seed: 23, numRuns: 60 },
  );
});

test("text that is missing or found twice is an error that says what to do", async () => {
  const { edit, ids } = await drafted(
    "The total is 5.\nWe leave on Monday at noon.\nThe total is 5.",
  );
  expect(await edit("The total is 5.", "x")).toMatchObject({
    ok: false,
    text: expect.stringMatching(/2 times, on lines 1 and 3\. Add the words around/),
  });
  expect((await edit("We leave on Tuesday", "x")).text).toMatch(
    /not in the document.*line 2 reads "We leave on Monday at noon.*"documents\/Plan.md"/,
  );
  expect((await edit("total", "x", "Budget")).text).toBe(
    'There is no document "Budget". This chat has "Plan".',
  );
  expect(ids()).toEqual([]);
});

test("a passage is found despite its line ends, spacing and quotes, and the rest keeps its bytes", async () => {
  const { edit, acceptAll } = await drafted("One\r\nIt’s  two\r\nThree \r\nFour\nFive");
  await edit("It's two\nThree", "It is two\nand three");
  await edit("", "Six");
  await edit("", "\nSeven", "documents/Plan.md");
  expect(acceptAll()).toBe("One\r\nIt is two\r\nand three \r\nFour\nFive\r\n\r\nSix\r\nSeven");
});

test("a second proposal for the same words takes the place of the first", async () => {
  const { edit, acceptAll } = await drafted("A small dog.");
  await edit("small", "big");
  await edit("A small", "A huge");
  expect(acceptAll()).toBe("A huge dog.");
});

test("creating a document again proposes its differences, and overwrites nothing", async () => {
  const { store, documents, session, ids, acceptAll } = await drafted("One\nTwo\nThree\n");
  await writeDocument(documents, "chat", { title: "plan", text: "Uno\nTwo\nTres\n" });
  expect([session.text.toJSON(), ids().length, await store.read.count("documents")]).toEqual([
    "One\nTwo\nThree\n",
    2,
    1,
  ]);
  expect(acceptAll()).toBe("Uno\nTwo\nTres\n");
});

test("a model reaches only the documents of its chat and its project", async () => {
  const { store, edit } = await drafted("Text");
  await store.write(async (tx) => {
    await tx.put("projects", { id: "p", name: "P", instructions: "", tools: [], files: [] });
    await tx.put("chats", newChat({ id: "chat", projectId: "p" }));
  });
  await addDocument(store, "Text", { title: "Private" });
  await addDocument(store, "Text", { id: "z1", title: "Plan", projectId: "p" });
  await addDocument(store, "x = 1", {
    id: "z2",
    title: "a/b",
    language: "py",
    projectId: "p",
    chatId: "chat",
  });
  expect((await edit("Text", "x", "Private")).ok).toBe(false);
  expect((await documentsOfChat(store.read, "chat")).map(({ path }) => path)).toEqual([
    "documents/Plan.md",
    "documents/Plan (2).md",
    "documents/a-b.py",
  ]);
});

test("a change that would pass the limit is refused, and names it", async () => {
  const { edit, ids } = await drafted("x".repeat(5 * 2 ** 20 - 2));
  expect((await edit("", "more")).text).toContain("over the limit of 5 MB");
  expect(ids()).toEqual([]);
});
