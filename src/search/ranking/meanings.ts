import { type Failure, phrase } from "../../domain";
import { createLanes, fail, ok, pause, type Result } from "../../lib";
import { openVectorCache, type Store, type VectorRow } from "../../store";
import type { Embedder } from "../contract";
import type { Likeness } from "./fusion";
import type { Passage } from "./passage-index";
import { keyOf, textAt } from "./spans";
import { similarity, type Vector, vectorOf } from "./vectors";

/** The most that some servers take in one request. */
export const BATCH_PASSAGES = 32;
/** Further into a text, passages are ranked by their words alone. */
const EMBEDDED_CHARS = 1_000_000;
const QUESTION_WAIT_MS = 15_000;
/** A server may refuse a text that is too many tokens. Any server takes this much. */
const SAFE_CHARS = 100;
const NOT_THE_INPUT: Failure["kind"][] = [
  "bad-key",
  "locked",
  "no-credit",
  "rate-limit",
  "offline",
  "unknown-model",
];

const TOO_SLOW: Failure = { kind: "other", message: phrase("search.slow-embedding") };

/** Where a vector is kept. Of a linked folder's, the library knows nothing, so they name their project. */
export type Keeping = "memory" | "disk" | { folderOf: string };

/** No two vectors ever have the same `place`. */
type Held = VectorRow & { onDisk: boolean; place: number };

/** The vectors of passages, by the embedding model that is chosen. */
export interface Meanings {
  /** Follows the choice of the model, and resolves to whether there is one. A change drops every vector. */
  isOn(): Promise<boolean>;
  likenessTo(
    query: string,
    projectId: string | undefined,
  ): Promise<Result<Likeness | undefined, Failure>>;
  lacks(passage: Passage<unknown>, keeping: Keeping): boolean;
  /** Gets the vectors of one batch, which is all from one project or none. `read` gives an owner's text, or nothing if it must not be sent. */
  learn<Owner>(
    batch: readonly Passage<Owner>[],
    read: (owner: Owner) => Promise<string | undefined>,
    keeping: Keeping,
    projectId: string | undefined,
  ): Promise<Result<undefined, Failure>>;
  /** Moves each vector to where `fate` says that it may still be, or drops it. */
  sweep(fate: (row: VectorRow) => "disk" | "memory" | undefined): Promise<void>;
}

export const isEmbedded = ({ start, end }: Passage<unknown>): boolean =>
  end > 0 && start < EMBEDDED_CHARS;

export function createMeanings(store: Store, embedder: Embedder): Meanings {
  const disk = openVectorCache(store);
  const held = new Map<number, Held>();
  const inLane = createLanes();
  /** Null until it is first asked for. */
  let model: string | undefined | null = null;
  let lastQuestion: { query: string; vector: Vector } | undefined;

  let places = 0;

  function hold({ key, model, values, scale, folderOf }: VectorRow, onDisk: boolean): void {
    held.set(key, { key, model, values, scale, folderOf, onDisk, place: places++ });
  }

  function vectorFor(passage: Passage<unknown>): Held | undefined {
    const vector = held.get(passage.key);
    passage.vectorPlace = vector?.place ?? -1;
    return vector;
  }

  /** The vectors are read in the order in which they lie in memory. One that comes later is compared when it is met. */
  function likenessOf(asked: Vector): Likeness {
    const compare = (vector: Held | undefined): number | undefined =>
      vector?.values.length === asked.values.length ? similarity(asked, vector) : undefined;
    const byPlace = new Float32Array(places).fill(NaN);
    for (const vector of held.values()) byPlace[vector.place] = compare(vector) ?? NaN;
    return (passage) => {
      const known = byPlace[passage.vectorPlace] ?? NaN;
      return Number.isNaN(known) ? compare(vectorFor(passage)) : known;
    };
  }

  async function forgetAll(): Promise<void> {
    held.clear();
    lastQuestion = undefined;
    await disk.clear();
  }

  async function followChoice(): Promise<boolean> {
    const chosen = await embedder.model();
    if (chosen === model) return chosen !== undefined;
    held.clear();
    lastQuestion = undefined;
    if (chosen === undefined) await disk.clear();
    else
      for await (const page of disk.pages()) {
        const stale = page.filter((row) => row.model !== chosen).map(({ key }) => key);
        if (stale.length > 0) await disk.remove(stale);
        for (const row of page) if (row.model === chosen) hold({ ...row, model: chosen }, true);
      }
    model = chosen;
    return chosen !== undefined;
  }

  async function embed(
    asked: string,
    texts: string[],
    projectId: string | undefined,
  ): Promise<Result<Vector[], Failure>> {
    const made = await embedder.embed(asked, texts, projectId);
    if (!made.ok) return made;
    const vectors = made.value.map((exact) => vectorOf(asked, exact));
    const [known] = held.values();
    // A local server answers to any name with whichever model it has loaded.
    if (asked === model && known && known.values.length !== vectors[0]?.values.length)
      await forgetAll();
    return ok(vectors);
  }

  async function askAbout(
    query: string,
    projectId: string | undefined,
  ): Promise<Result<Vector | undefined, Failure>> {
    if (!model || lastQuestion?.query === query) return ok(lastQuestion?.vector);
    const ended = new AbortController();
    const late = pause(QUESTION_WAIT_MS, ended.signal).then(() => fail(TOO_SLOW));
    const made = await Promise.race([
      embed(model, [query.toWellFormed()], projectId),
      late,
    ]).finally(() => ended.abort());
    if (!made.ok) return made;
    const [vector] = made.value;
    lastQuestion = vector && { query, vector };
    return ok(vector);
  }

  const isOn = (): Promise<boolean> => inLane("choice", 1, followChoice);

  return {
    isOn,
    async likenessTo(query, projectId) {
      const question = (await isOn()) ? await askAbout(query, projectId) : ok(undefined);
      return question.ok ? ok(question.value && likenessOf(question.value)) : question;
    },
    lacks(passage, keeping) {
      const vector = vectorFor(passage);
      return isEmbedded(passage) && (!vector || (!vector.onDisk && keeping !== "memory"));
    },
    // Tabs take turns, and each first looks for what the others have stored.
    learn: (batch, read, keeping, projectId) =>
      embedder.inTurn(async () => {
        const asked = (await isOn()) && model;
        if (!asked) return ok(undefined);
        const keys = [...new Set(batch.map(({ key }) => key))];
        for (const row of await disk.getMany(keys.filter((key) => !held.has(key))))
          if (row?.model === asked) hold(row, true);

        const wanted = await wordsOfBatch(
          batch.filter(({ key }) => !held.has(key)),
          read,
        );
        const made =
          wanted.size > 0
            ? await embedInParts((texts) => embed(asked, texts, projectId), [...wanted.values()])
            : ok([]);
        if (!made.ok) return made;
        if (!(await isOn()) || asked !== model) return ok(undefined);
        [...wanted.keys()].forEach((key, at) =>
          hold({ key, model: asked, ...(made.value[at] as Vector) }, false),
        );
        if (keeping === "memory") return ok(undefined);
        const unsaved = keys.flatMap((key) => held.get(key) ?? []).filter(({ onDisk }) => !onDisk);
        const owner = keeping === "disk" ? {} : keeping;
        await disk.put(unsaved.map(({ onDisk, place, ...row }) => ({ ...row, ...owner })));
        for (const vector of unsaved) Object.assign(vector, owner, { onDisk: true });
        return ok(undefined);
      }),
    async sweep(fate) {
      const gone: number[] = [];
      for (const vector of held.values()) {
        const place = fate(vector);
        if (place === "disk") continue;
        if (vector.onDisk) gone.push(vector.key);
        vector.onDisk = false;
        if (place === undefined) held.delete(vector.key);
      }
      if (gone.length > 0) await disk.remove(gone);
    },
  };
}

/** By key. A passage whose text has changed since it was indexed is left out. */
async function wordsOfBatch<Owner>(
  batch: readonly Passage<Owner>[],
  read: (owner: Owner) => Promise<string | undefined>,
): Promise<Map<number, string>> {
  const owners = [...new Set(batch.map(({ owner }) => owner))];
  const texts = await Promise.all(owners.map(read));
  const words = new Map<number, string>();
  for (const passage of batch) {
    const said = textAt(texts[owners.indexOf(passage.owner)] ?? "", passage);
    if (keyOf(said) === passage.key) words.set(passage.key, said.toWellFormed());
  }
  return words;
}

/** One text that the server refuses must not hold up all the others for good. */
async function embedInParts(
  embed: (texts: string[]) => Promise<Result<Vector[], Failure>>,
  texts: string[],
): Promise<Result<Vector[], Failure>> {
  const whole = await embed(texts);
  if (whole.ok || whole.error.status === undefined || NOT_THE_INPUT.includes(whole.error.kind))
    return whole;
  const [text = ""] = texts;
  if (texts.length === 1)
    return text.length > SAFE_CHARS
      ? embedInParts(embed, [text.slice(0, text.length / 2).toWellFormed()])
      : whole;
  const first = await embedInParts(embed, texts.slice(0, texts.length / 2));
  const second = first.ok ? await embedInParts(embed, texts.slice(texts.length / 2)) : first;
  return first.ok && second.ok ? ok([...first.value, ...second.value]) : second;
}
