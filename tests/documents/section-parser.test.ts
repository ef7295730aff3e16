import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import { TreeFragment } from "@lezer/common";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SectionParser } from "../../src/ui/documents/editor/section-parser";

const plain = markdown({ base: markdownLanguage }).language.parser;
const BITS = [
  "\n",
  "\n\n",
  "\n\n",
  "\n\nSome *words* here",
  "\n\n## Head",
  "- ",
  "1. ",
  "> ",
  "```",
  "  ",
  "    ",
  "===",
  "a | b\n-|-",
  "<p>",
  "[a]: b",
  "x",
];
const piece = (minLength, maxLength) =>
  fc
    .array(fc.constantFrom(...BITS), { minLength, maxLength, size: "max" })
    .map((bits) => bits.join(""));

function nodesOf(tree) {
  const nodes = [];
  tree.iterate({ enter: ({ name, from, to }) => void nodes.push(`${name} ${from} ${to}`) });
  return nodes;
}

function edited({ text, tree }, parser, from, to, inserted) {
  const change = { fromA: from, toA: to, fromB: from, toB: from + inserted.length };
  const next = text.slice(0, from) + inserted + text.slice(to);
  return {
    text: next,
    tree: parser.parse(next, TreeFragment.applyChanges(TreeFragment.addTree(tree), [change], 0)),
  };
}

test("through any edits, parsing by sections gives the nodes that a fresh parse does", () => {
  const parser = new SectionParser(plain, 40);
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(5000)), fc.nat(6), piece(0, 2)), {
    maxLength: 8,
  });
  fc.assert(
    fc.property(piece(120, 200), edits, (text, steps) => {
      let state = { text, tree: parser.parse(text) };
      let usual = { text, tree: plain.parse(text) };
      expect(nodesOf(state.tree)).toEqual(nodesOf(usual.tree));
      for (const [place, removed, inserted] of steps) {
        const from = place % (state.text.length - removed);
        state = edited(state, parser, from, from + removed, inserted);
        usual = edited(usual, plain, from, from + removed, inserted);
        const fresh = nodesOf(plain.parse(state.text));
        // The library itself can reuse a block whose indentation was just deleted.
        if (String(nodesOf(usual.tree)) !== String(fresh)) return;
        expect(nodesOf(state.tree)).toEqual(fresh);
      }
    }),
    { seed: 1, numRuns: 150, endOnFailure: true },
  );
});

test("a key in a long text leaves all but the sections around it as they were", () => {
  const parser = new SectionParser(plain);
  const text = "## A heading\n\nA paragraph with *some* words.\n\n- One\n- Two\n\n".repeat(5000);
  const tree = parser.parse(text);
  expect(tree.children.length).toBeGreaterThan(30);
  for (const at of [20, text.length >> 1, text.length]) {
    const after = edited({ text, tree }, parser, at, at, "x").tree;
    expect(
      after.children.filter((section) => !tree.children.includes(section)).length,
    ).toBeLessThanOrEqual(3);
  }
});
