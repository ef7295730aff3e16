import { expect, test } from "vitest";
import { rankPassages } from "../../src/search/ranking/fusion";
import { createPassageIndex } from "../../src/search/ranking/passage-index";
import { keyOf, placeOf, spansOf, textAt } from "../../src/search/ranking/spans";
import { similarity, vectorOf } from "../../src/search/ranking/vectors";
import { seedRandomness } from "../support/random";

const random = () => crypto.getRandomValues(new Uint8Array(1))[0] / 256;

function indexOf(texts) {
  const index = createPassageIndex();
  for (const text of texts) index.set(text, [{ owner: text, text }]);
  return index;
}
const ranked = (index, query, likeness) =>
  rankPassages(index, query, () => true, likeness).best.map(({ passage }) => passage.owner);

test.for([
  ["other forms of a word", "Which roofs were repaired?", "We are repairing the roof"],
  [
    "its subject, and not its framing",
    "What did we decide about the roof?",
    "The roof is to be slate",
  ],
  ["accents and width", "CAFE ｍｅｎｕ", "Le menu du café"],
  ["an unfinished last word", "the chimn", "The chimney leans"],
  ["Chinese", "屋顶的事我们决定了什么", "我们决定五月更换屋顶"],
  ["one ideograph", "猫", "我的猫病了"],
  ["Japanese", "屋根の修理はいつですか", "五月に屋根を修理します"],
  ["Korean with particles", "지붕은 언제", "오월에 지붕을 고칩니다"],
  ["Thai", "หลังคา", "เราจะซ่อมหลังคาในเดือนหน้า"],
  ["Latin amid Chinese", "python", "我用Python写的"],
])("a question finds its passage through %s", ([, query, wanted]) => {
  const others = [
    "What did we do? Which were they?",
    "I decided",
    "我们今天吃什么",
    "明日は雨ですか",
    "내일 비가 옵니다",
  ];
  expect(ranked(indexOf([...others, wanted]), query)[0]).toBe(wanted);
});

test("scores are BM25's, as a share of what the question could give", () => {
  const index = indexOf(["otter otter river", "river bank", "river stone moss fern"]);
  const rarity = (holders) => Math.log(1 + (3 - holders + 0.5) / (holders + 0.5));
  const gain = (count, length) => (count * 2.2) / (count + 1.2 * (0.25 + (0.75 * length) / 3));
  const whole = rarity(1) + rarity(3);
  const { scores } = index.score({ stems: ["otter", "river"] });
  expect(scores[0]).toBeCloseTo((rarity(1) * gain(2, 3) + rarity(3) * gain(1, 3)) / whole, 5);
  expect(scores[2]).toBeCloseTo((rarity(3) * gain(1, 4)) / whole, 5);
});

test("after any edits the index ranks as one that is built from what is left", () => {
  seedRandomness(7);
  const pick = (count) => Math.floor(random() * count);
  const words = () => Array.from({ length: 1 + pick(300) }, () => `w${pick(40)}`).join(" ");
  const scoresIn = (index, query) =>
    rankPassages(index, query, () => true)
      .best.map(({ passage, score }) => `${passage.owner} ${passage.start} ${score.toFixed(4)}`)
      .sort();
  const [index, texts] = [createPassageIndex(), new Map()];
  for (let step = 0; step < 150; step++) {
    const id = `id${pick(12)}`;
    texts.set(id, random() < 0.3 ? [] : [{ owner: id, text: words() }]);
    index.set(id, texts.get(id));
    const fresh = createPassageIndex();
    for (const [each, own] of texts) fresh.set(each, own);
    const query = `w${pick(40)} w${pick(40)}`;
    expect(scoresIn(index, query)).toEqual(scoresIn(fresh, query));
  }
  expect(index.passages.length).toBeLessThan(40);
});

test("meaning finds other words, a rare word still wins, and a passage with no vector is ranked too", () => {
  const likeness = {
    "slates are slipping": 0.7,
    "invoice ZX4471 is paid": 0.4,
    lunch: 0.1,
    tiles: 0.6,
  };
  const byKey = new Map(Object.entries(likeness).map(([text, value]) => [keyOf(text), value]));
  const index = indexOf([...Object.keys(likeness), "a new roof"]);
  expect(ranked(index, "roof", ({ key }) => byKey.get(key))).toEqual([
    "a new roof",
    "slates are slipping",
    "tiles",
  ]);
  expect(ranked(index, "ZX4471", ({ key }) => byKey.get(key))[0]).toBe("invoice ZX4471 is paid");
});

test.for([
  ["prose", "A sentence of some length, which ends here. ".repeat(100), 800],
  ["Chinese", "这是一个有些长度的句子，到这里结束。".repeat(100), 300],
  ["one endless word", "😀x".repeat(1500), 800],
])("spans of %s cover it, are short enough to embed, and split no character", ([, text, most]) => {
  const pieces = spansOf(text).map(({ start, end }) => text.slice(start, end));
  expect(pieces.join("")).toBe(text);
  expect(pieces.filter((piece) => piece.length > most || !piece.isWellFormed())).toEqual([]);
});

test("a passage knows its page and its lines", () => {
  const text = "[Page 1]\nOne\n\n[Page 2]\nTwo\nand more\n\n## Slide 7: End\nThree";
  expect(spansOf(text).map((span) => [textAt(text, span), placeOf(text, span)])).toEqual([
    ["One", { page: 1, lines: [1, 2] }],
    ["Two\nand more", { page: 2, lines: [4, 6] }],
    ["## Slide 7: End\nThree", { page: 7, lines: [8, 9] }],
  ]);
});

test("a byte for each dimension keeps the cosine, and a vector of zeros is like nothing", () => {
  seedRandomness(3);
  const a = Float32Array.from({ length: 383 }, () => random() - 0.5);
  const b = a.map((value) => 40 * (value + random() - 0.5));
  const dot = (x, y) => x.reduce((sum, value, at) => sum + value * y[at], 0);
  const exact = dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
  expect(similarity(vectorOf("p/m", a), vectorOf("p/m", b))).toBeCloseTo(exact, 2);
  expect(similarity(vectorOf("p/m", a), vectorOf("p/m", new Float32Array(383)))).toBe(0);
});
