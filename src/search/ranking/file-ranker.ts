import type {
  Failure,
  FilePassage,
  FileQuestion,
  FileReader,
  Passages,
  RankedFile,
} from "../../domain";
import { createLanes, ok } from "../../lib";

import { fewOfEach, rankPassages } from "./fusion";
import { startOf } from "./library-index";
import { BATCH_PASSAGES, type Keeping, type Meanings } from "./meanings";
import { createPassageIndex, type Passage } from "./passage-index";
import { placeOf, textAt } from "./spans";

const MOST_PASSAGES = 8;
const PASSAGES_PER_FILE = 5;
const FILES_AT_ONCE = 16;
/** Files beyond this much text are found by their names alone. */
const TOTAL_CHARS = 200_000_000;
/** A search waits this long for vectors. Passages that are still without one are ranked by their words. */
const EMBEDDING_WAIT_MS = 10_000;

export interface FileRanker {
  search(question: FileQuestion, reader: FileReader): Promise<Passages<FilePassage>>;
  keys(): Set<number>;
}

/** Ranks the files that it is handed. It keeps the index of the last of them, as a chat asks about the same ones again. */
export function createFileRanker(meanings: Meanings): FileRanker {
  const index = createPassageIndex<RankedFile>();
  const sizes = new Map<string, number>();
  const inLane = createLanes();
  const idOf = ({ textId, name }: RankedFile): string => `${textId}/${name}`;
  const passages = (): Passage<RankedFile>[] => index.passages.filter((one) => one !== undefined);
  const keys = (): Set<number> => new Set(passages().map(({ key }) => key));
  const textOf = async ({ textId }: RankedFile, reader: FileReader): Promise<string> =>
    startOf(await reader.read(textId));

  /** Resolves to how many of the files could not be read. */
  async function follow(files: readonly RankedFile[], reader: FileReader): Promise<number> {
    const wanted = new Set(files.map(idOf));
    for (const id of index.ids())
      if (!wanted.has(id) || !sizes.has(id)) {
        index.set(id, []);
        sizes.delete(id);
      }
    let chars = [...sizes.values()].reduce((sum, size) => sum + size, 0);
    const fresh = files.filter((file) => !index.has(idOf(file)));
    for (let start = 0; start < fresh.length; start += FILES_AT_ONCE) {
      reader.report("reading", start / fresh.length);
      const step = fresh.slice(start, start + FILES_AT_ONCE);
      const blobs =
        chars > TOTAL_CHARS ? [] : await Promise.all(step.map(({ textId }) => reader.read(textId)));
      for (const [at, file] of step.entries()) {
        const text = await startOf(blobs[at]);
        index.set(idOf(file), [{ owner: file, text, label: file.name }]);
        if (blobs[at]) sizes.set(idOf(file), text.length);
        chars += text.length;
      }
    }
    return wanted.size - sizes.size;
  }

  async function learn(
    reader: FileReader,
    projectId: string | undefined,
  ): Promise<Failure | undefined> {
    const [folders, present] = [new Set(passages().map(({ owner }) => owner.folderOf)), keys()];
    await meanings.sweep(({ key, folderOf }) =>
      folderOf && folders.has(folderOf) && !present.has(key) ? undefined : "disk",
    );

    const untilMs = performance.now() + EMBEDDING_WAIT_MS;
    for (const folderOf of folders) {
      const keeping: Keeping = folderOf ? { folderOf } : "memory";
      const lacking = passages().filter(
        (one) => one.owner.folderOf === folderOf && meanings.lacks(one, keeping),
      );
      for (
        let start = 0;
        start < lacking.length && performance.now() < untilMs;
        start += BATCH_PASSAGES
      ) {
        reader.report("embedding", start / lacking.length);
        const batch = lacking.slice(start, start + BATCH_PASSAGES);
        const learnt = await meanings.learn(
          batch,
          (file) => textOf(file, reader),
          keeping,
          projectId,
        );
        if (!learnt.ok) return learnt.error;
      }
    }
    return undefined;
  }

  async function search(
    { query, projectId, files, mayEmbed }: FileQuestion,
    reader: FileReader,
  ): Promise<Passages<FilePassage>> {
    const unread = await follow(files, reader);
    const likeness = mayEmbed ? await meanings.likenessTo(query, projectId) : ok(undefined);
    const failure = likeness.ok
      ? likeness.value && (await learn(reader, projectId))
      : likeness.error;
    const { best } = rankPassages(
      index,
      query,
      () => true,
      likeness.ok ? likeness.value : undefined,
    );
    const isOneFile = best.every(({ passage }) => passage.owner === best[0]?.passage.owner);
    // A workbook and its sheets, or two copies of a file, have the same passages.
    const distinct = fewOfEach(best, 1, ({ passage }) => (passage.end > 0 ? passage.key : passage));
    const varied = fewOfEach(
      distinct,
      isOneFile ? Infinity : PASSAGES_PER_FILE,
      ({ passage }) => passage.owner,
    );

    const texts = new Map<RankedFile, string>();
    const found: FilePassage[] = [];
    for (const { passage } of varied.slice(0, MOST_PASSAGES)) {
      const text = texts.get(passage.owner) ?? (await textOf(passage.owner, reader));
      texts.set(passage.owner, text);
      found.push({
        name: passage.owner.name,
        text: textAt(text, passage),
        ...placeOf(text, passage),
      });
    }
    return { found, failure, unread };
  }

  return { search: (question, reader) => inLane("", 1, () => search(question, reader)), keys };
}
