import { expect, onTestFinished, test } from "vitest";
import { createSearcher } from "../../src/search/searcher";
import { setTrashed } from "../../src/store";
import { testStore } from "../support/store";
import { addDocument, opened } from "./support";

test("a document is found by its title and its present text, until it is in the trash", async () => {
  const store = await testStore();
  const id = await addDocument(store, "Bring the ladder.", { title: "Roof", projectId: "house" });
  const searcher = createSearcher(store);
  function watch(query, projectId) {
    let hits;
    const take = ({ value }) =>
      value.complete && (hits = value.hits.map((hit) => [hit.id, hit.snippet?.text]));
    onTestFinished(searcher.library({ query, projectId, limit: 5 }, take));
    return expect.poll(() => hits);
  }
  await watch("roof ladder", "house").toEqual([[id, "Bring the ladder."]]);
  await watch("ladder", "other").toEqual([]);

  const session = await opened(store, id);
  for (const [word, length] of [
    ["hammer", 6],
    ["nails", 6],
  ]) {
    session.text.delete(10, length);
    session.text.insert(10, word);
    await session.save();
    await watch(word).toEqual([[id, `Bring the ${word}.`]]);
  }
  await watch("ladder").toEqual([]);
  await setTrashed(store, "documents", [id], true);
  await watch("nails").toEqual([]);
});
