import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { htmlToMarkdown } from "../../src/lib/html";
import { corpusPath, hasCorpus } from "../support/corpus";

const url = "https://site.example/guide/";
const convert = (html, options = {}) => htmlToMarkdown(html, { url, ...options }).markdown;

test.each([
  ["10<sup>6</sup> and 10<sup>−3</sup>, H<sub>2</sub>O", "10⁶ and 10⁻³, H₂O"],
  ["x<sup>n+1</sup> on the 2<sup>nd</sup>", "x<sup>n+1</sup> on the 2nd"],
  ['83,190,556<sup><a href="#n2">2</a></sup>', "83,190,556[2]"],
  ["<s>$40</s> <strike>$35</strike> <del>$30 </del>$25", "~~$40~~ ~~$35~~ ~~$30~~ $25"],
  ['<span style="text-decoration: line-through">old</span> new', "~~old~~ new"],
  ["<del><p>One</p><p>Two</p></del>", "~~One~~\n\n~~Two~~"],
  ['<ol start="3"><li>a<li value="9">b<li>c</ol>', "3. a\n9. b\n10. c"],
  ["<ol reversed><li>Bronze<li>Silver<li>Gold</ol>", "3. Bronze\n2. Silver\n1. Gold"],
  ['<ol type="a" start="2"><li>x</ol><ol type="I" start="4"><li>y</ol>', "- b. x\n\n- IV. y"],
  ["<ul><li>a</li><ul><li>b</li></ul><li>c</li></ul>", "- a\n    - b\n- c"],
  [
    "<ul><li><input type=checkbox checked>done<li><input type=checkbox>not</ul>",
    "- [x] done\n- [ ] not",
  ],
  [
    "<table><caption>Sales</caption><tr><th><th>A<th>B<tr><td>x<td><td>-<tr><td colspan=2>y<td>1<br>2</table>",
    "Sales\n\n|  | A | B |\n| --- | --- | --- |\n| x |  | - |\n| y |  | 1<br>2 |",
  ],
  ["<table><tr><td><h1>Shop</h1><tr><td>Open<td>daily</table>", "# Shop\n\nOpen\n\ndaily"],
  ['<b style="font-weight:normal"><p>a <span style="font-weight:700">b</span></p></b>', "a **b**"],
  ["<b>a <strong>b</strong></b>", "**a b**"],
  ['<span style="display: none"><math alttext="a_1^2"></math></span>', "$a_1^2$"],
  ['<pre class="language-js"><span>a</span><br>```</pre>', "````js\na\n```\n````"],
  ['<a href="../x"><h3>Title</h3><p>More</p></a>', "### [Title](https://site.example/x)\n\nMore"],
  ['<a href="javascript:x()">a</a> <img alt="b" src="data:,"> <p hidden>c</p>', "a b"],
  [
    "<p>1. no list</p><p>[a](b) *c* snake_case</p>",
    "1\\. no list\n\n[a&#93;(b) \\*c\\* snake_case",
  ],
  ["<script>a()</script><!-- b -->", ""],
  ["", ""],
])("%s keeps its meaning", (html, markdown) => {
  expect(convert(html)).toBe(markdown);
});

test("a relative link is only its words when the page has no address", () => {
  expect(htmlToMarkdown('<a href="b.html">Next</a>').markdown).toBe("Next");
});

test("tags that are never closed lose no text", () => {
  const words = Array.from({ length: 3000 }, (_, index) => `w${index}`);
  const html = words.map((word) => `<span>${word} `).join("");
  expect(convert(html, { article: true }).split(/\s+/)).toEqual(words);
});

test("an article loses the page around it, and keeps its code, table and links", () => {
  const prose = `<p>${"The tide comes in twice a day, and goes out as often. ".repeat(8)}</p>`;
  const markdown = convert(
    `<title>How the tides of the sea work</title><div class="menu"><a href="/a">Subscribe</a></div>
    <div class="post">${prose}<pre><span class="comment"># high</span>\n1</pre>${prose}
    <table><tr><th>At<th>m<tr><td>6<td></table><p>See <a href="moon">the moon</a>, which pulls.</p>${prose}</div>
    <div class="comments"><p>First!</p></div>`,
    { article: true },
  );
  expect(markdown).toMatch(/^# How the tides of the sea work\n\nThe tide/);
  expect(markdown).toContain("```\n# high\n1\n```");
  expect(markdown).toContain("| 6 |  |");
  expect(markdown).toContain("[the moon](https://site.example/guide/moon)");
  expect(markdown).not.toMatch(/Subscribe|First!/);
});

test("a page that is a list keeps all of it", () => {
  const items = Array.from({ length: 40 }, (_, n) => `<li><a href="/${n}">Story ${n}</a>`);
  const markdown = convert(`<nav>Menu</nav><ul>${items.join("")}</ul>`, { article: true });
  expect(markdown.split("\n")).toHaveLength(40);
});

test.skipIf(!hasCorpus)("a publisher's page gives the words of its article", () => {
  const read = (name) => readFileSync(corpusPath("documents", name), "utf8");
  const wordsOf = (text) => text.replace(/\]\(\S+\)/g, "").match(/[\p{L}\d]+/gu);
  const found = wordsOf(convert(read("article.html"), { article: true }));
  const expected = wordsOf(convert(read("article-expected.html")));
  const shareIn = (words, others) =>
    words.filter((word) => others.includes(word)).length / words.length;
  expect(shareIn(expected, found)).toBeGreaterThan(0.99);
  expect(found.length / expected.length).toBeLessThan(1.05);
});
