import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  citedIn,
  sourcesAfterEdit,
  textOf,
  textWithSources,
  withCitationsStored,
  withPlainMarks,
  writeMarks,
} from "../../src/domain";

const page = (name, fields = {}) => ({ url: `https://${name}.example/`, title: name, ...fields });
const text = (words, fields = {}) => ({ type: "text", text: words, ...fields });
const search = (...sources) => ({
  type: "call",
  callId: "c",
  name: "web_search",
  args: "{}",
  state: "done",
  result: { ok: true, text: "", sources },
});
const shown = (...parts) => textOf(withPlainMarks(parts));
const titles = (...parts) => citedIn(parts).sources.map(({ title }) => title);

/** The text with a citation that ends at its ^ sign. */
function citedAt(marked) {
  const end = marked.indexOf("^");
  return text(marked.replace("^", ""), { citations: [{ start: 0, end, source: page("a") }] });
}

describe("a mark on a span", () => {
  test.each([
    ["It rains.^ Often.", "It rains.[1] Often."],
    ["It rains.\n\n^## Snow", "It rains.[1]\n\n## Snow"],
    ["- One\n- ^Two", "- One[1]\n- Two"],
    ["**It rains.^** Often", "**It rains.**[1] Often"],
    ["Run `npm ^test` now", "Run `npm test`[1] now"],
    ["See [the ^page](https://a.example/x) now", "See [the page](https://a.example/x)[1] now"],
    ["At https://a.example/x^ now", "At https://a.example/x [1] now"],
    ["Do:\n\n```sh\nls^\n```\nDone", "Do:[1]\n\n```sh\nls\n```\nDone"],
    ["So\n\n$$\na+b\n$$^", "So[1]\n\n$$\na+b\n$$"],
    ["| A |\n|---|\n| 3 |^", "| A |\n|---|\n| 3[1] |"],
    ["Sun \ud83c^\udf1e up", "Sun 🌞[1] up"],
    ["```\nls^\n```", "```\nls\n```"],
  ])("breaks no syntax: %j", (marked, expected) => {
    expect(shown(citedAt(marked))).toBe(expected);
    expect(titles(citedAt(marked))).toEqual(["a"]);
  });

  test("takes the place of the provider's own link, and one page has one number", () => {
    const words = "Yes ([a](https://a.example/)). No.";
    const citations = [
      { start: 4, end: 29, source: page("a"), replaces: true },
      { start: 31, end: 34, source: page("b") },
      { start: 31, end: 34, source: page("a", { passage: "One" }) },
      { start: 31, end: 34, source: page("a", { passage: "Two" }) },
    ];
    expect(shown(text(words, { citations }))).toBe("Yes[1]. No.[2][1]");
  });

  test("whatever the offsets, the text comes back whole from its marked form", () => {
    const pieces = fc.constantFrom(
      "a ",
      "[1]",
      "`",
      "```\n",
      "\n\n",
      "- ",
      "|",
      "**",
      "$",
      "[2, 1]",
    );
    const offset = fc.integer({ min: -5, max: 60 });
    const citation = fc.record({ start: offset, end: offset, replaces: fc.boolean() });
    const part = fc.tuple(fc.array(pieces), fc.array(citation, { maxLength: 4 }));
    fc.assert(
      fc.property(fc.array(part, { maxLength: 3 }), (specs) => {
        const parts = [
          search(page("a", { label: 1 }), page("b", { label: 2 })),
          ...specs.map(([words, spans]) =>
            text(words.join(""), {
              citations: spans.map((span) => ({ ...span, source: page("c") })),
            }),
          ),
        ];
        const cited = citedIn(parts);
        expect(writeMarks(textOf(cited.parts), cited, ({ written }) => written)).toBe(
          textOf(parts),
        );
      }),
      { numRuns: 500 },
    );
  });
});

describe("a number that the model wrote", () => {
  const found = search(...[..."abcd"].map((name, index) => page(name, { label: index + 4 })));

  test.each([
    ["Yes [6]. No [4][6].", "Yes[1]. No[2][1].", "ca"],
    ["Yes [4, 7] and [5–6].", "Yes[1][2] and[3][4].", "adbc"],
    ["Yes【5†L1-L3】 and [4](https://a.example/).", "Yes[1] and[2].", "ba"],
    ["`x[4]`, $y[4]$, [9] and [4, 9], but [5]", "`x[4]`, $y[4]$, [9] and [4, 9], but[1]", "b"],
    [
      "```js\nx[4]\n\ny[4]\n```\n\n    z[4]\n\nYes[5]",
      "```js\nx[4]\n\ny[4]\n```\n\n    z[4]\n\nYes[1]",
      "b",
    ],
    ["See [this](https://c.example/).", "See [this](https://c.example/).", "c"],
    ["Nothing is cited.", "Nothing is cited.", "abcd"],
  ])("%j", (words, expected, order) => {
    expect(shown(found, text(words))).toBe(expected);
    expect(titles(found, text(words)).join("")).toBe(order);
  });

  test("keeps its value where the provider numbered the list", () => {
    const sources = [..."abc"].map((name, index) => page(name, { label: index + 1 }));
    expect(shown(text("Yes[2][3].", { sources }))).toBe("Yes[2][3].");
  });

  test("for a page that was read, gets the passage that speaks of its claim", () => {
    const read = search(page("a", { label: 1, passage: "Opening" }));
    read.result.text =
      "[1] a\n\nOpening\n\nSea. The **Moon** pulls [twice](https://b) as hard.\n\nTides reach 16 metres.";
    const words = "Tides of 16 metres [1]. The Moon pulls harder. [1] Also [1].";
    const [, { citations }] = withCitationsStored([read, text(words)]);
    expect(citations.map(({ source }) => source.passage)).toEqual([
      "Tides reach 16 metres.",
      "The Moon pulls twice as hard.",
      "Opening",
    ]);
  });

  test("means the provider's own source, and not an earlier result with that number", () => {
    const sources = [{ url: "https://z.example/", label: 5 }];
    const [{ citations }] = withCitationsStored([text("Yes[5]", { sources })], [found]);
    expect(citations.map(({ source }) => source)).toEqual(sources);
  });

  test("can name a result of an earlier answer once it is stored", () => {
    const stored = withCitationsStored([text("Again [5].")], [found]);
    expect(shown(...stored)).toBe("Again[1].");
    expect(withCitationsStored(stored, [found])).toEqual(stored);
  });
});

test("a copy has the marks and the list, in which only web addresses are links and titles stay text", () => {
  const sources = [
    { url: "https://a.example/x_(y)", title: "A [b](c)\n# d", label: 1 },
    { url: "javascript:alert(1)", title: "Script" },
    { fileName: "report.pdf", page: 3 },
  ];
  expect(textWithSources([text("Yes [1].", { sources })])).toBe(
    "Yes[1].\n\nSources:\n\n1. [A \\[b\\](c) \\# d](https://a.example/x_%28y%29)\n" +
      "2. Script (javascript:alert(1))\n3. report.pdf, page 3",
  );
});

test("after an edit a mark follows its claim, and the source of a deleted claim stays listed", () => {
  const citations = [
    { start: 0, end: 4, source: page("a") },
    { start: 5, end: 9, source: page("b") },
  ];
  const words = "First of all: Two. Three.";
  const edited = text(words, sourcesAfterEdit([text("One. Two.", { citations })], words));
  expect(shown(edited)).toBe("First of all: Two.[1] Three.");
  expect(titles(edited)).toEqual(["b", "a"]);
});
