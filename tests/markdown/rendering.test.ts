import { describe, expect, test } from "vitest";
import { markdownToHtml } from "../../src/ui/markdown/static-html";

/** The page in short: a formula is ⟨its source⟩, or ⟪its source⟫ on a line of its own. */
async function page(text) {
  return (await markdownToHtml(text))
    .replace(
      /<span class="katex"><math([^>]*)>.*?<annotation[^>]*>(.*?)<\/annotation>.*?<\/span>/gs,
      (_, attributes, tex) => (attributes.includes("block") ? `⟪${tex}⟫` : `⟨${tex}⟩`),
    )
    .replace(/ (?:dir="ltr"|rel="[^"]*")/g, "")
    .replaceAll("&#34;", '"')
    .replaceAll("&#60;", "‹")
    .replaceAll("&#62;", "›")
    .replaceAll("&#38;", "&");
}

const code = (text, language = "") =>
  `<pre><code${language && ` class="language-${language}"`}>${text}</code></pre>`;
const inlineCases = (cases) =>
  test.each(cases)("%s", async (text, html) => expect(await page(text)).toBe(`<p>${html}</p>`));
const blockCases = (cases) =>
  test.each(cases)("%j", async (text, html) => expect(await page(text)).toBe(html));
const unchanged = (texts) =>
  inlineCases(texts.map((text) => [text, text.replaceAll("<", "‹").replaceAll(">", "›")]));

describe("prices and shell variables are not maths", () =>
  unchanged([
    "It costs $5 or $10.",
    "From $5-$10, or $5–$10, or $5/$10",
    "US$5 and CA$7",
    "Pay 5$ now and 10$ later",
    "Pay $5 now and 10$ later",
    "Pay $ 5 now, $ 6 later",
    "价格是$5，折扣后$4",
    "Set $HOME/$USER and $PATH:$HOME",
    "Use $FOO and $BAR",
    "echo ${A}${B} $(pwd)/$(date)",
    'Pass "$a" "$b", "$@" or "$*"',
    "Both $a,$b and $x=$y",
    "Prices run from $$ to $$$",
    "$$ is the shell's own id, and $$ never changes",
  ]));

describe("maths is found in every delimiter", () => {
  inlineCases([
    [
      "Tea is **$2.50** and cake is $4, so $x^2$ is irrelevant.",
      "Tea is <strong>$2.50</strong> and cake is $4, so ⟨x^2⟩ is irrelevant.",
    ],
    ["$a_1 * b_2$ and $c_3 * d_4$", "⟨a_1 * b_2⟩ and ⟨c_3 * d_4⟩"],
    ["$2x + 1$, $5$, the $n$th and $ y = 1 $", "⟨2x + 1⟩, ⟨5⟩, the ⟨n⟩th and ⟨y = 1⟩"],
    ["设$x$为**$y$**的根", "设⟨x⟩为<strong>⟨y⟩</strong>的根"],
    ["So $$x=1$$ and \\[y=2\\] hold", "So ⟪x=1⟫ and ⟪y=2⟫ hold"],
    ["$\\$5 + x$ and \\$y\\$", "⟨\\$5 + x⟩ and $y$"],
    ["See \\[1\\] and \\[sic\\]", "See [1] and [sic]"],
    ["`$x$` and `\\(y\\)`", "<code>$x$</code> and <code>\\(y\\)</code>"],
    ["Then $$\nb\n=\na\n+ c\n$$", "Then ⟪b\n=\na\n+ c⟫"],
    ["Then \\[\nb\n=\na\n\\]", "Then ⟪b\n=\na⟫"],
    ["$\\nonsense{x}$", "<code>\\nonsense{x}</code>"],
  ]);
  blockCases([
    [
      "Let \\(a=3\\).\n\n\\[\nb\n=\na^2\n\\]\n\n```\ngrep '\\(ab\\)'\n```",
      `<p>Let ⟨a=3⟩.</p>⟪b\n=\na^2⟫${code("grep '\\(ab\\)'")}`,
    ],
    ["Sum:\n$$\na\n- b\n\n+ c\n$$ holds", "<p>Sum:</p>⟪a\n- b\n\n+ c⟫<p>holds</p>"],
    ["1. So\n   \\[\n   x\n   \\]\n2. Done", '<ol start="1"><li>So⟪x⟫</li><li>Done</li></ol>'],
    ["```math\nx\n```", "⟪x⟫"],
    ["\\begin{align}\nx\n\\end{align}", "⟪\\begin{align}\nx\n\\end{align}⟫"],
    ["$$\nnever closed", "<p>$$<br>never closed</p>"],
    ["- Price: $$\n- Price: $$", "<ul><li>Price: $$</li><li>Price: $$</li></ul>"],
  ]);
});

describe("emphasis works without spaces", () =>
  inlineCases([
    ["**提示：**先保存文件。", "<strong>提示：</strong>先保存文件。"],
    ["这是**“重点”**内容", "这是<strong>“重点”</strong>内容"],
    ["これは**「大事」**です", "これは<strong>「大事」</strong>です"],
    [
      "**Run:**`a`, `b`**(c)** and **d.**<e>",
      "<strong>Run:</strong><code>a</code>, <code>b</code><strong>(c)</strong> and <strong>d.</strong>‹e›",
    ],
    ["**C++(언어)**는", "<strong>C++(언어)</strong>는"],
    [
      "使用**`npm`**安装，**快**。",
      "使用<strong><code>npm</code></strong>安装，<strong>快</strong>。",
    ],
    ["**注意：**Python 和 *斜体。*好", "<strong>注意：</strong>Python 和 <em>斜体。</em>好"],
    [
      "（**一**）、**“二”**、~~三。~~四",
      "（<strong>一</strong>）、<strong>“二”</strong>、<del>三。</del>四",
    ],
    [
      "**Note:**text, ***both*** and ~~gone~~",
      "<strong>Note:</strong>text, <em><strong>both</strong></em> and <del>gone</del>",
    ],
  ]));

describe("signs that are meant literally stay", () =>
  unchanged([
    "about ~2 km or ~9 km",
    "1~2 or 3~4, in ~/a and ~/b",
    "2*3*4 and a * b * c",
    "snake_case_name, __init__.py and obj.__dict__",
    "<script>alert(1)</script>",
    '<img src=x onerror="alert(1)">',
    "List<T> and Map<K, V>, the <br> tag <!-- hidden --> <think>",
    "[x](javascript:alert(1)) [y](data:text/html,a) [z](JaVaScRiPt:a)",
    "![a](/proxy?url=x) ![b](javascript:a)",
    "handlers[0](event.data) and \ue000\ue001",
  ]));

describe("links", () => {
  const link = (href, label = href) => `<a href="${href}">${label}</a>`;
  inlineCases([
    ["[a](https://a.test/$x$_(1)~b)", link("https://a.test/$x$_(1)~b", "a")],
    ["见https://a.test/b。然后", `见${link("https://a.test/b")}。然后`],
    [
      "**https://a.test/~b**, <https://c.test>",
      `<strong>${link("https://a.test/~b")}</strong>, ${link("https://c.test")}`,
    ],
    ["![chart](https://a.test/a.png?leak=1)", link("https://a.test/a.png?leak=1", "chart")],
    ["[the entry](src/main.ts) [top](#top)", "the entry (src/main.ts) top"],
    ["H<sub>2</sub>O &amp; &copy; &#x41; &nope;", "H<sub>2</sub>O & © A &nope;"],
  ]);
  blockCases([
    [
      "See [it][Ref][^1].\n\n[ref]: https://a.test\n[^1]: Why",
      `<p>See ${link("https://a.test", "it")}<sup>1</sup>.</p><p><sup>ref</sup> ${link("https://a.test")}</p><div><sup>1</sup> Why</div>`,
    ],
  ]);

  test("an address cannot leave its attribute", async () => {
    expect(await markdownToHtml('[a](<https://a.test/"onclick="b>)')).not.toContain('"onclick');
  });
});

describe("code is kept as it was written", () =>
  blockCases([
    [
      '```sh\ncp "$1" "$2"\n```\nthen `$3`',
      `${code('cp "$1" "$2"', "sh")}<p>then <code>$3</code></p>`,
    ],
    ["````\n```a\n1\n```\n```b\n2\n```\n````", code("```a\n1\n```\n```b\n2\n```")],
    [
      "```markdown\n# A\n```js\nb\n```\nc\n```\nd",
      `${code("# A\n```js\nb\n```\nc", "markdown")}<p>d</p>`,
    ],
    ["```md\na\n```\nb\n```\nc\n```", `${code("a", "md")}<p>b</p>${code("c")}`],
    ["~~~Python title=a.py\r\n\tx\r\n\r\n~~~\r\n", code("\tx\n", "python")],
    ["```js\ncut off", code("cut off", "js")],
    ["    a\n\n      b\n\nc", `${code("a\n\n  b")}<p>c</p>`],
    [
      "1. Run\n  ```\n  a\n    b\n  ```\n2. Go",
      `<ol start="1"><li>Run${code("a\n  b")}</li><li>Go</li></ol>`,
    ],
    ["- Run\n    ```\n    a\n    ```", `<ul><li>Run${code("a")}</li></ul>`],
    ["- Run\n  ```\n- a\n  ```", `<ul><li>Run${code("- a")}</li></ul>`],
    ["> ```\n> a\n> ```", `<blockquote>${code("a")}</blockquote>`],
  ]));

describe("blocks", () => {
  const table = (head, ...rows) =>
    `<table><thead><tr><th>${head.join("</th><th>")}</th></tr></thead><tbody>${rows.map((row) => `<tr><td>${row.join("</td><td>")}</td></tr>`).join("")}</tbody></table>`;
  blockCases([
    ["# A #\nB\n===\nC#\n\n---\n#tag", "<h1>A</h1><h1>B</h1><p>C#</p><hr><p>#tag</p>"],
    ["one\ntwo", "<p>one<br>two</p>"],
    [
      "3. a\n  - b\n    - c\n\n4. d\nlazy",
      '<ol start="3"><li>a<ul><li>b<ul><li>c</li></ul></li></ul></li><li>d<br>lazy</li></ol>',
    ],
    ["- [x] a\n- [ ] b\n\nc", "<ul><li>☑ a</li><li>☐ b</li></ul><p>c</p>"],
    [
      "> [!TIP]\n> a\n\n> b\nc",
      "<blockquote><p><strong>TIP</strong></p><p>a</p></blockquote><blockquote><p>b<br>c</p></blockquote>",
    ],
    [
      "So:\n| a | b |\n|---|---|\n| $5 | $6 |\nEnd",
      `<p>So:</p>${table(["a", "b"], ["$5", "$6"])}<p>End</p>`,
    ],
    [
      "a | b\n-|-\n`x || y` | $|z|$\n1<br>2 | 3 \\| 4\n5 | 6 | 7\n| 8 |",
      table(
        ["a", "b"],
        ["<code>x || y</code>", "⟨|z|⟩"],
        ["1<br>2", "3 | 4"],
        ["5", "6 | 7"],
        ["8", ""],
      ),
    ],
    ["React هي مكتبة لبناء الواجهات", '<div dir="rtl"><p>React هي مكتبة لبناء الواجهات</p></div>'],
    ["שלום means peace, and is also a greeting", "<p>שלום means peace, and is also a greeting</p>"],
  ]);
});

describe("the writer's intent is followed", () => {
  const link = (href, label = href) => `<a href="${href}">${label}</a>`;
  const cell = (html) =>
    `<table><thead><tr><th>a</th></tr></thead><tbody><tr><td>${html}</td></tr></tbody></table>`;
  const python = code("def f():\n    return 1", "python");

  describe("code keeps its indentation, wherever its fence is", () =>
    blockCases([
      [
        "1. Write:\n   ```python\ndef f():\n    return 1\n   ```",
        `<ol start="1"><li>Write:${python}</li></ol>`,
      ],
      [
        "- a\n  - b\n    ```python\n  def f():\n      return 1\n    ```",
        `<ul><li>a<ul><li>b${python}</li></ul></li></ul>`,
      ],
      ["1. a\n   ```\n    x\ny\n   ```", `<ol start="1"><li>a${code("    x\ny")}</li></ol>`],
      [
        "1. a\n   ```\nif x {\n\ty\n}\n   ```",
        `<ol start="1"><li>a${code("if x {\n\ty\n}")}</li></ol>`,
      ],
      [
        "1. a\n   ```\n   cat - E\ntext\n   ```",
        `<ol start="1"><li>a${code("cat - E\ntext")}</li></ol>`,
      ],
      [
        "Try this: ```python\nprint(1)\n```\n\nThen **rest**.",
        `<p>Try this:</p>${code("print(1)", "python")}<p>Then <strong>rest</strong>.</p>`,
      ],
      ["One\n**Two:** ```\na\n```\nb", `<p>One<br><strong>Two:</strong></p>${code("a")}<p>b</p>`],
      ["- Run ```sh\n  ls\n  ```\n- Go", `<ul><li>Run${code("ls", "sh")}</li><li>Go</li></ul>`],
      ["Try: ```js\nf(1)```\nThen", `<p>Try:</p>${code("f(1)", "js")}<p>Then</p>`],
      ["```js\n// strip ```\n```", code("// strip ```", "js")],
      ["Wrap it in ```\nlike so", "<p>Wrap it in ```<br>like so</p>"],
      ["Say: ```a``` or ```b```", "<p>Say: <code>a</code> or <code>b</code></p>"],
    ]));

  describe("a list has the numbers that were written", () =>
    blockCases([
      [
        "3. Bronze\n2. Silver\n1. Gold",
        '<ol start="3"><li>Bronze</li><li value="2">Silver</li><li value="1">Gold</li></ol>',
      ],
      ["1. Oak\n2.\n3. Ash", '<ol start="1"><li>Oak</li><li></li><li>Ash</li></ol>'],
      ["1. a\n1. b\n1. c", '<ol start="1"><li>a</li><li>b</li><li>c</li></ol>'],
      ["1. a\n1. b\n3. c", '<ol start="1"><li>a</li><li value="1">b</li><li value="3">c</li></ol>'],
      ["1999. a\n2004. b", '<ol start="1999"><li>a</li><li value="2004">b</li></ol>'],
      ["1. It was in\n1999. Then", '<ol start="1"><li>It was in<br>1999. Then</li></ol>'],
    ]));

  describe("maths may touch a word, span lines and hold any script", () => {
    inlineCases([
      [
        "CO$_2$, H$_2$O, 5 $\\mu$m, $^{14}$C and 3$\\times$10",
        "CO⟨_2⟩, H⟨_2⟩O, 5 ⟨\\mu⟩m, ⟨^{14}⟩C and 3⟨\\times⟩10",
      ],
      ["$v_{平均}$ and $速度=距离/时间$", "⟨v_{平均}⟩ and ⟨速度=距离/时间⟩"],
      ["We get $$y = a\n+ b$$ here", "We get ⟪y = a\n+ b⟫ here"],
      ["We get \\(y = a\n- b\\) here", "We get ⟨y = a\n- b⟩ here"],
    ]);
    blockCases([
      ["| a |\n|-|\n| $\\|v\\|$ or $P(a\\|b)$ |", cell("⟨\\|v\\|⟩ or ⟨P(a|b)⟩")],
      ["Price: $$ a head\n- Good", "<p>Price: $$ a head</p><ul><li>Good</li></ul>"],
    ]);
    unchanged(["Where $_.Size -gt $max or $_ and $_", "cost$5 or tax$6"]);
  });

  describe("no sign is lost", () => {
    unchanged([
      String.raw`C:\Users\sam\.ssh and C:\_work\*.txt and C:\Program Files\.git`,
      String.raw`\\server\share\#1, %APPDATA%\.cache and example\.com`,
      String.raw`¯\_(ツ)_/¯`,
      "w*h and w*h*d, (a+b)*(c+d)*e",
      "x**2 + y**2 and a**n - b**n",
      "src/*.ts and lib/*.ts, **/*.js and a/**/b",
      "__init__, __FILE__ and __post_init__",
    ]);
    inlineCases([
      [
        String.raw`**C:\Temp\** or C:\\Temp, 1\. and \*a\*`,
        String.raw`<strong>C:\Temp\</strong> or C:\Temp, 1. and *a*`,
      ],
      ["make \\\nall", "make \\<br>all"],
      ["the *n*th, *area is w*h*", "the <em>n</em>th, <em>area is w*h</em>"],
      [
        "straw**b**erry, **yes**/**no**, __two words__",
        "straw<strong>b</strong>erry, <strong>yes</strong>/<strong>no</strong>, <strong>two words</strong>",
      ],
    ]);
  });

  describe("a link ends before punctuation", () =>
    inlineCases([
      ["“https://example.com/a”", `“${link("https://example.com/a")}”`],
      [
        "‘https://a.test/b.’ «www.a.test»",
        `‘${link("https://a.test/b")}.’ «${link("http://www.a.test", "www.a.test")}»`,
      ],
      [
        "(https://a.test/b)—so https://a.test/c…",
        `(${link("https://a.test/b")})—so ${link("https://a.test/c")}…`,
      ],
      ["https://a.test/Bose–Einstein_(x)", link("https://a.test/Bose–Einstein_(x)")],
    ]));

  describe("notes, details, breaks and lists in cells are drawn", () =>
    blockCases([
      ["[^1]: A source,\n    second line.", "<div><sup>1</sup> A source,<br>second line.</div>"],
      [
        "[^1]: a\n\n    b\n[^2]: c\n\nd",
        "<div><sup>1</sup> a<p>b</p></div><div><sup>2</sup> c</div><p>d</p>",
      ],
      [
        '<details open onclick="x()">\n<summary class="y"><b>Why</b></summary>\n\n- a\n```\n</details>\n```\n</details>\nb',
        `<details><summary><strong>Why</strong></summary><ul><li>a</li></ul>${code("‹/details›")}</details><p>b</p>`,
      ],
      [
        "<details><summary>a</summary>\n<details><summary>b</summary>c</details>\nd\n</details>",
        "<details><summary>a</summary><details><summary>b</summary><p>c</p></details><p>d</p></details>",
      ],
      ["<details> folds text", "<p>‹details› folds text</p>"],
      ["a<br>b<BR />\nc", "<p>a<br>b<br>c</p>"],
      [
        '| a |\n|-|\n| x<ul id="y"><li>`<li>`</li><li>c<ol><li>d</li></ol></li></ul> |',
        cell('x<ul><li><code>‹li›</code></li><li>c<ol start="1"><li>d</li></ol></li></ul>'),
      ],
      ["| a |\n|-|\n| - b<br>- c |", cell("<ul><li>b</li><li>c</li></ul>")],
    ]));

  describe("a passage in another script runs its own way", () => {
    const [lead, arabic] = [
      "The old proverb, which every child there learns, goes:",
      "الصبر مفتاح الفرج.",
    ];
    blockCases([
      [
        `${lead}\n> ${arabic}`,
        `<p>${lead}</p><div dir="rtl"><blockquote><p>${arabic}</p></blockquote></div>`,
      ],
      [`${lead}\n${arabic}`, `<p>${lead}</p><div dir="rtl"><p>${arabic}</p></div>`],
      [`${lead}\n- Hello: مرحبا`, `<p>${lead}</p><ul><li>Hello: مرحبا</li></ul>`],
    ]);
  });
});

describe("limits", () => {
  test.each([
    ["> ", "<blockquote>"],
    ["- ", "<ul>"],
  ])("nesting of %j stops at 100 levels, and the rest is text", async (marker, tag) => {
    const html = await page(`${marker.repeat(3000)}end`);
    expect(html.split(tag)).toHaveLength(101);
    expect(html).toContain(`${marker.replace(">", "›").repeat(2900)}end`);
  });

  test("emphasis nests no deeper than that either", async () => {
    const html = await page(`${"*a ".repeat(300)}b${" c*".repeat(300)}`);
    expect(html.split("<em>")).toHaveLength(101);
    expect(html).toContain(`${"*a ".repeat(200)}b`);
  });

  test("a very long line loses nothing, in prose or in code", async () => {
    const line = "a😀".repeat(20_000);
    expect((await page(line)).replace(/<\/?p>/g, "")).toBe(line);
    expect(await page(`\`\`\`\n${line}\n\`\`\``)).toBe(code(line));
  });

  test("past a million characters the rest is plain text", async () => {
    const html = await page(`${`${"word ".repeat(200)}\n\n`.repeat(1000)}**end**`);
    expect(html).toMatch(/\*\*end\*\*\n<\/p>$/);
  });
});
