import fc from "fast-check";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { codeOf, innermost } from "../../src/lib/markdown/block";
import { replaceCode } from "../../src/lib/markdown/code";
import { readMarkdown } from "../../src/lib/markdown/document";
import { itemsOf } from "../../src/lib/markdown/sequence";
import { createSignal } from "../../src/lib/signal";
import { Markdown } from "../../src/ui/markdown/markdown";
import { markdownToHtml } from "../../src/ui/markdown/static-html";

const SIGNS = String.raw`# ## > - * + 1. 12) ** _ ~ ~~ $ $$ \( \) \[ \] | |---|---| --- === [ ] ( ) ![ [x] [^1]: <b> < & \ "`;
const PIECES = [
  ...SIGNS.split(" "),
  ...["`", "```", "````", "```md", "~~~", "[a]: https://a.test", "| a | b |", "- ", "> ", "1. "],
  ...["<details>", "<summary>", "</summary>", "</details>", "<br>", "a: ```js\n", "C:\\"],
  ...["\n", "\n", "\n", "\n", "\n\n", "\r\n", " ", " ", "  ", "    ", "\t"],
  ...["a", "word", "x^2", "5", "提示：", "😀", "שלום"],
];
const markdown = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 120, size: "max" })
  .map((pieces) => pieces.join(""));
const SEEDED = { seed: 5, numRuns: 400 };

const streamed = (text) => renderToStaticMarkup(<Markdown text="" live={createSignal(text)} />);
const words = (html) => html.replace(/<[^>]*>/g, "");

test("any chunking ends as the same document as the whole text", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });
  fc.assert(
    fc.property(markdown, sizes, fc.integer({ min: 1, max: 50 }), (text, chunks, budgetChars) => {
      let previous;
      for (let end = 0, index = 0; end < text.length; index++) {
        end += chunks[index % chunks.length];
        previous = readMarkdown(text.slice(0, end), { streaming: true, previous, budgetChars });
      }
      do previous = readMarkdown(text, { previous, budgetChars });
      while (previous.behind);
      expect(previous).toEqual(readMarkdown(text));
    }),
    SEEDED,
  );
});

test("any text can be drawn, finished or not, and makes no element of its own", () => {
  fc.assert(
    fc.property(markdown, (text) => {
      expect(streamed(text) + renderToStaticMarkup(<Markdown text={text} />)).not.toContain("<b>");
    }),
    { ...SEEDED, numRuns: 200 },
  );
});

test("no word vanishes", async () => {
  await fc.assert(
    fc.asyncProperty(markdown, async (text) => {
      // The words after a fence and a link's address are not shown as text.
      fc.pre(!/(```|~~~).*word|\]\(|https\S*word/.test(text));
      const count = (within) => within.split("word").length;
      const html = (await markdownToHtml(text)).replace(/<semantics>.*?<annotation/gs, "<a");
      expect(count(words(html))).toBe(count(text));
    }),
    SEEDED,
  );
});

test("a text that is replaced is read afresh", () => {
  const previous = readMarkdown("# One\n\ntwo\n", { streaming: true });
  expect(readMarkdown("# Uno\n\ntwo\nthree", { previous })).toEqual(
    readMarkdown("# Uno\n\ntwo\nthree"),
  );
});

test("what is finished keeps its identity, also within the block that grows", () => {
  const text = `Intro\n\n- item\n  \`\`\`\n${"  line\n".repeat(100)}`;
  const previous = readMarkdown(text, { streaming: true });
  const { blocks } = readMarkdown(`${text}  more\n`, { streaming: true, previous });
  expect(itemsOf(blocks)[0]).toBe(itemsOf(previous.blocks)[0]);
  expect(innermost(blocks).lines.full).toBe(innermost(previous.blocks).lines.full);
  expect(codeOf(innermost(blocks))).toMatch(/line\nmore$/);
});

test("half-finished syntax is never on show", () => {
  const text = [
    "## A **bold** title",
    "Some *soft*, **strong and *both***, __very firm__, ~~gone~~, `code` and ``more code`` text.",
    "A [link](https://a.test/b) and ![an image](https://a.test/c.png), **提示：**先保存。",
    "Maths $x$, $\\alpha$, \\(y\\) and $$z$$.\n\\[\nb\n\\]\n$$\nc\n$$",
    "- [x] done\n- [ ] **open**\n  1. nested",
    "> [!NOTE]\n> quoted",
    "Table:\n| a | b |\n|:--|--:|\n| **c** | `d` |",
    "Run: ```js\nlet e\n```",
    "```js\nlet e\n```\n\n---\n\nEnd",
  ].join("\n\n");
  for (let end = 1; end <= text.length; end++) {
    const shown = words(streamed(text.slice(0, end))).replace("\\alpha", "");
    expect(shown, text.slice(0, end)).not.toMatch(/[*_~`$[\]()|#\\-]|https/);
  }
});

test("emphasis and code have their style from their first letter", () => {
  expect(streamed("A **b")).toContain("A <strong>b</strong>");
  expect(streamed("A `b *c")).toContain("A <code>b *c</code>");
});

test.each(["It costs $5 and", "Set $HOME to", "2 * 3 is", "a_b and", "a[0"])(
  "%s is not held back while streaming",
  (text) => expect(words(streamed(text))).toBe(text),
);

test("beside a fence, what a person typed is shown as typed", () => {
  const prose = String.raw`# w*h*d, *.ts, _a_ and C:\Users\.ssh:`;
  const html = renderToStaticMarkup(
    <Markdown typed text={`${prose} \`\`\`py\n  a\n\`\`\`\n\n> b`} />,
  );
  expect(html).toContain(`>${prose}</p>`);
  expect(html).toMatch(/<pre.*> {2}a\n<.*<\/pre>.*>&gt; b<\/p>/s);
});

test("an edit changes its code block and nothing else", () => {
  const sources = [
    "a\n\n```js\nold\n```",
    "a\r\n\r\n~~~\r\nold\r\n~~~",
    "1. a\n   - ```js\n     old\n     ```",
    "> a\n> ```\n> old\n> ```",
    "a\n\n    old",
    "- a\n\n      old",
    "a\n```\nold",
    "a, b: ```js\nold\n```",
  ];
  fc.assert(
    fc.property(fc.constantFrom(...sources), markdown, (source, typed) => {
      const content = typed.replaceAll("\r", "");
      const edited = replaceCode(source, innermost(readMarkdown(source).blocks), content);
      expect(codeOf(innermost(readMarkdown(edited).blocks))).toBe(content);
      expect(edited.slice(0, 4)).toBe(source.startsWith("a\n\n ") ? "a\n\n`" : source.slice(0, 4));
    }),
    SEEDED,
  );
});
