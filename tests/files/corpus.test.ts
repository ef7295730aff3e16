import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { corpusPath, hasCorpus } from "../support/corpus";
import { readPath } from "./reading";

const textOf = async (name) => (await readPath(corpusPath("documents", name))).text;

// Its PDFs need a browser, and are in e2e/attachment-readers.spec.ts.
test.skipIf(!hasCorpus).each([
  ["made-superscript.docx", /^Dose: 10⁶ cells\n\nShare: \$\\frac\{1\}\{2\}\$$/],
  ["equations.docx", /For \$m=1\$,[^]*\\frac\{mλ\}\{a\}.*550×10\^\{-6\}/],
  ["strikethrough.docx", /^~~[^~]+Salmon~~ Sold out$/],
  ["footnote-link.docx", /\[\^f1\]: \[Example\]\(http:\/\/www.example.com\)/],
  ["numbered-headings.docx", /^# 1 H1\n\n## 1.1 H2\n\n### 1.1.1 H3/],
  ["list-override.docx", /\n1\. State[^]*\n2\. Content[^]*\n6\. Education/],
  ["smartart.docx", /- top\n- middle\n- bottom$/],
  [
    "workbook.xlsx",
    /## Sheet “Sheet1”\n\nAlpha,Beta,Gamma,Delta\n[^]*\nColA,ColB,ColC,ColD\n1,2,3,4\n/,
  ],
  ["book.epub", /^# Test EPUB[^]*# Chapter 1[^]*- A bullet point[^]*# Chapter 2/],
  ["base64-body.eml", /Subject: Test Email\n\nThis is a test[^]*- Violets are blue$/],
])("%s gives what a person reads in it", async (name, pattern) => {
  expect(await textOf(name)).toMatch(pattern);
});

test.skipIf(!hasCorpus)("a saved page gives its article, and little else", async () => {
  const wordsOf = (text) => text.match(/\p{L}+/gu);
  const expected = readFileSync(corpusPath("documents", "article-expected.html"), "utf8");
  const article = new Set(wordsOf(expected.replace(/<[^>]*>/g, " ")));
  const words = wordsOf((await textOf("article.html")).replace(/\]\([^)]*\)/g, " "));
  expect(words.filter((word) => article.has(word)).length / words.length).toBeGreaterThan(0.95);
  expect(new Set(words).size / article.size).toBeGreaterThan(0.95);
});
