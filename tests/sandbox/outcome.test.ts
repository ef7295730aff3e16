import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inspect } from "../../src/tools/sandbox/inside/inspect";
import { failure, success } from "../../src/tools/sandbox/inside/outcome";
import { describeThrown } from "../../src/tools/sandbox/inside/thrown";
import { chart, html, image, markdown, table } from "../../src/tools/sandbox/inside/wrappers";
import { createScrub } from "../../src/tools/sandbox/scrub";

const outcome = (value, secrets = {}) => success(value, { scrub: createScrub(secrets) });
const textOf = async (value) => (await outcome(value)).text;

describe("the text for the model", () => {
  test("is a string as it is, and any other JSON value as JSON", async () => {
    expect(await textOf('say "hi"')).toBe('say "hi"');
    expect(await textOf(undefined)).toBe("(no result)");
    await fc.assert(
      fc.asyncProperty(fc.jsonValue(), async (value) => {
        expect(await textOf([value])).toBe(JSON.stringify([value]));
      }),
      { seed: 1 },
    );
  });

  test("keeps what JSON would lose or refuse", async () => {
    const value = {
      map: new Map([["a", 1]]),
      set: new Set([1]),
      big: 2n ** 64n,
      nan: NaN,
      when: new Date(0),
      error: new RangeError("far"),
    };
    expect(JSON.parse(await textOf(value))).toEqual({
      map: { a: 1 },
      set: [1],
      big: "18446744073709551616",
      nan: "NaN",
      when: "1970-01-01T00:00:00.000Z",
      error: "RangeError: far",
    });
  });

  test("is the body of a returned response, or its status if that is an error", async () => {
    expect(await textOf(Response.json({ a: 1 }))).toBe('{"a":1}');
    const picture = new Blob(["<svg ></svg>"], { type: "image/svg+xml" });
    expect((await outcome(picture)).views).toMatchObject([{ kind: "image" }]);
    await expect(outcome(new Response("Gone", { status: 410 }))).rejects.toThrow("410. Gone");
  });

  test.each([
    ["await Promise.all", [Promise.resolve(1)]],
    ["await response.json()", [new Response("{}")]],
    ["image(blob)", { file: new Blob(["x"]) }],
  ])("is never an empty object where the tool lacks %s", async (fix, value) => {
    await expect(outcome(value)).rejects.toThrow(fix);
  });

  test.each([
    ["process is not defined", /defined\. There is no Node\.js.*secret\(\)/],
    ["Can't find variable: document", /document\. There is no DOM/],
    ["table is not defined", /Import it from "whittle"/],
    ["processed is not defined", /^ReferenceError: processed is not defined$/],
  ])("says what to use in place of a missing global: %s", (message, words) => {
    expect(describeThrown(new ReferenceError(message))).toMatch(words);
  });

  test("marks a cycle, but not a value that merely comes twice", async () => {
    const twice = { n: 1 };
    const value = { a: twice, b: twice };
    value.self = value;
    expect(await textOf(value)).toBe('{"a":{"n":1},"b":{"n":1},"self":"[Circular]"}');
    expect(inspect(value)).toBe("{ a: { n: 1 }, b: { n: 1 }, self: [Circular] }");
  });

  test("stops at 100,000 characters with a note, and the user keeps the whole", async () => {
    const result = await outcome("x".repeat(150_000));
    expect(result.text).toMatch(/^x{100000}\n\n\[Truncated: .* 150,000 characters\.\]$/);
    expect(result.views[0].code).toHaveLength(150_000);
  });
});

test.each([
  ["a long string", () => "x".repeat(11 * 2 ** 20)],
  ["few characters of many bytes", () => "€".repeat(4 * 2 ** 20)],
  ["a long value beside a view", () => ["€".repeat(4 * 2 ** 20), markdown("a")]],
  ["one list many times over", () => Array(1e6).fill(Array(1e6).fill("x".repeat(100)))],
])("%s is refused as past 10 MB", async (_name, make) => {
  await expect(outcome(make())).rejects.toThrow("the limit is 10 MB");
});

describe("a view", () => {
  test("of a table has every key as a column, and is CSV to the model", async () => {
    expect(await outcome(table([{ a: 1, b: "x,y" }, { c: [1] }]))).toEqual({
      ok: true,
      text: 'Table, 2 rows:\na,b,c\n1,"x,y",\n,,[1]',
      views: [
        {
          kind: "table",
          columns: ["a", "b", "c"],
          rows: [
            [1, "x,y", null],
            [null, null, [1]],
          ],
        },
      ],
    });
  });

  test("that is only to be seen costs the model one line", async () => {
    const png = Uint8Array.from([0x89, ...Buffer.from("PNG"), ...Array(3000).fill(0)]);
    const result = await outcome([
      chart({ mark: "bar", title: "Sales", data: { values: [{ a: 1 }] } }),
      image(png, "A dot"),
      html("<style>p{}</style><p>Hello <b>you</b></p>"),
    ]);
    expect(result.text.split("\n\n")).toEqual([
      "[A chart (bar) is shown to the user: Sales]",
      "[An image (3 kB) is shown to the user: A dot]",
      "[HTML is shown to the user]\nHello you",
    ]);
    expect(result.views[1].dataUrl).toMatch(/^data:image\/png;base64,/);
  });

  test("can sit inside other data, and data that only looks like one stays data", async () => {
    const result = await outcome({ note: markdown("# Hi"), fake: { kind: "html", html: "x" } });
    expect(result.text).toBe('{"note":"# Hi","fake":{"kind":"html","html":"x"}}');
    expect(result.views).toEqual([{ kind: "markdown", text: "# Hi" }]);
  });

  test("of an image never points at an address", async () => {
    await expect(outcome(image("https://example.com/a.png"))).rejects.toThrow("await fetch(url)");
  });
});

describe("a secret", () => {
  const KEY = 's3cr"et/+ é-0123456789';
  const scrub = createScrub({ KEY });

  test("is scrubbed from values, keys, views and errors", async () => {
    const result = await outcome(
      [{ [KEY]: KEY }, markdown(KEY), html(KEY), table([{ [KEY]: KEY }]), chart({ title: KEY })],
      { KEY },
    );
    expect(JSON.stringify(result)).not.toContain("0123456789");
    expect(failure(`Bad key ${KEY}`, 3, scrub).text).toBe("Bad key [secret KEY] (line 3)");
    expect((await outcome({ pin: 48151623 }, { PIN: "48151623" })).text).toContain("[secret PIN]");
  });

  test("is scrubbed as URLs, JSON and Basic authentication write it", () => {
    const url = new URL("https://a.example");
    url.searchParams.set("key", KEY);
    expect(scrub(url.href)).toBe("https://a.example/?key=[secret KEY]");
    expect(scrub(encodeURIComponent(KEY))).toBe("[secret KEY]");
    expect(scrub(JSON.stringify(KEY))).toBe('"[secret KEY]"');
    for (const user of ["", "a:", "ab:", "abc:"])
      expect(scrub(Buffer.from(user + KEY).toString("base64"))).toMatch(
        /^.{0,6}\[secret KEY\].{0,4}$/,
      );
  });

  test("is scrubbed before the text is cut, so no piece of it is left at the cut", async () => {
    const { text } = await outcome("x".repeat(99_995) + KEY + "y".repeat(50), { KEY });
    expect(text).not.toContain("s3cr");
  });
});
