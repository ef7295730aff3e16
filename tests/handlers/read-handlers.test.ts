import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { DEFAULT_HANDLER, DEFAULT_YAML } from "../../src/handlers/handler";
import { readHandlers } from "../../src/handlers/yaml/read-handlers";

const URL_LINE = "handler_url: https://example.com/h\n";
const said = (yaml, severity) =>
  readHandlers(yaml)
    .problems.filter((remark) => remark.severity === severity)
    .map(({ line, message }) => `${line}: ${message}`);

function only(yaml) {
  expect(said(yaml, "error")).toEqual([]);
  expect(readHandlers(yaml).handlers).toHaveLength(1);
  return readHandlers(yaml).handlers[0];
}

const WITH_OPTIONS = `handler_url: https://example.com/validate
method: POST
match: "^\`\`\`docker"
options:
  multiline: true
  model_output: true
  user_input: false
  env:
    - name: TOKEN
      value: $TOKEN
`;

test("the default text reads as the default handler, and options as they are written", () => {
  expect(readHandlers(`${DEFAULT_YAML}---\n${WITH_OPTIONS}`)).toEqual({
    problems: [],
    handlers: [
      { ...DEFAULT_HANDLER, line: 1 },
      {
        url: "https://example.com/validate",
        method: "POST",
        pattern: { source: "^```docker", flags: "m" },
        userInput: false,
        modelOutput: true,
        env: [{ name: "TOKEN", value: "$TOKEN" }],
        form: "whittle",
        line: 5,
      },
    ],
  });
});

test("a handler is a GET for the user's messages unless it says otherwise", () => {
  expect(only(`${URL_LINE}match: x`)).toMatchObject({
    method: "GET",
    pattern: { flags: "" },
    userInput: true,
    modelOutput: false,
    env: [],
  });
});

test.each(["", "# nothing yet\n", "---\n---\n", "[]"])(
  "%j holds no handlers and no error",
  (yaml) => {
    expect(readHandlers(yaml)).toEqual({ handlers: [], problems: [] });
  },
);

describe("YAML as people write it", () => {
  test("bad escapes in double quotes and a leading $ are repaired, with a note", () => {
    const yaml = String.raw`handler_url: /proxy
method: GET
match: "$\/import https?:\/\/\S+"
---
handler_url: https://example.com/scrape
match: "$https?:\/\/\S+"
`;
    expect(readHandlers(yaml).handlers.map(({ pattern }) => pattern.source)).toEqual([
      String.raw`^/import https?://\S+`,
      String.raw`^https?://\S+`,
    ]);
    expect(said(yaml, "info")).toEqual([
      expect.stringMatching(/^3: Read as “\^\/import.*\\S was kept.*leading \$/),
      expect.stringMatching(/^6: Read as/),
    ]);
  });

  test.each([
    [String.raw`"\bcat\b"`, String.raw`\bcat\b`, ""],
    [String.raw`"^\\d+\.\"x\""`, String.raw`^\d+\."x"`, ""],
    [String.raw`"\u00e9\x41"`, "éA", ""],
    [String.raw`"^\p{L}+"`, String.raw`^\p{L}+`, "u"],
    [String.raw`'^it''s \S'`, String.raw`^it's \S`, ""],
    [String.raw`/^https?:\/\//gi`, String.raw`^https?:\/\/`, "i"],
    ["/usr/bin/", "/usr/bin/", ""],
    ["(?i)^hello", "^hello", "i"],
    ["“^hello”", "^hello", ""],
    ["|\n  ^hello\n", "^hello", ""],
    ['"^one\n  two\\d"', "^one two\\d", ""],
    ["$", "$", ""],
    ["007", "007", ""],
  ])("match: %s is the pattern %s", (written, source, flags) => {
    expect(only(`${URL_LINE}match: ${written}\n`).pattern).toEqual({ source, flags });
  });

  test.each([
    "\n    - name: A\n    - value: $A\n    - name: B\n    - value: 007",
    "\n    - name: A\n      value: $A\n    - value: '007'\n      name: B",
    "\n    A: $A\n    B: 007",
    "\n    - A: $A\n    - B: 007",
  ])("env may be written %j", (env) => {
    expect(only(`${URL_LINE}method: post\nmatch: x\noptions:\n  env:${env}`)).toMatchObject({
      method: "POST",
      env: [
        { name: "A", value: "$A" },
        { name: "B", value: "007" },
      ],
    });
  });

  test("ChatCraft's list is read as handlers that expect ?url=", () => {
    const yaml = String.raw`- handlerUrl: https://example.com/scrape
  method: GET
  matchPattern: ^https:\/\/\S+$
- handlerUrl: https://example.com/store
  method: put
  matchPattern: "^keep \S"
`;
    expect(readHandlers(yaml).handlers).toMatchObject([
      { form: "chatcraft", method: "GET", pattern: { source: String.raw`^https:\/\/\S+$` } },
      { form: "chatcraft", method: "PUT", line: 4 },
    ]);
  });

  test.each([
    ["a byte-order mark", (yaml) => `\ufeff${yaml}`],
    ["CRLF", (yaml) => yaml.replaceAll("\n", "\r\n")],
    ["a Markdown fence around it", (yaml) => `\`\`\`yaml\n${yaml}\`\`\`\n`],
    ["CR", (yaml) => yaml.replaceAll("\n", "\r")],
    ["non-breaking spaces", (yaml) => yaml.replaceAll(" ", "\u00a0")],
    [
      "names in capitals",
      (yaml) => yaml.replace(/\w+: |options|env/g, (name) => name.toUpperCase()),
    ],
    ["yes and No", (yaml) => yaml.replaceAll("true", "yes").replace("false", "No")],
    ["options that lost their indentation", (yaml) => yaml.replace(/^ {2}/gm, "")],
  ])("text with %s reads like clean text", (_, change) => {
    expect(only(change(WITH_OPTIONS))).toEqual({ ...only(WITH_OPTIONS), line: expect.any(Number) });
  });
});

test.each([
  ["match: x", /^1: .*needs a “handler_url”/],
  [URL_LINE, /^1: .*needs a “match”/],
  [`${URL_LINE}match:\n`, /^2: .*needs a “match”/],
  [`${URL_LINE}match: ""`, /^2: The pattern is empty/],
  [`${URL_LINE}match: caf\ufffd`, /^2: .*wrong encoding/],
  [`${URL_LINE}match: a(b`, /^2: .*not a valid regular expression/],
  [`${URL_LINE}match: [abc]`, /^2: .*single quotes/],
  [`${URL_LINE}match: ^a: b`, /^2: .*single quotes/],
  [`${URL_LINE}match: *.md`, /^2: .*single quotes/],
  [`${URL_LINE}match: "open`, /^2: Missing closing/],
  [`${URL_LINE}match: x\nmethod: FETCH`, /^3: The method must be GET or POST, not “FETCH”/],
  [`${URL_LINE}match: x\nmetod: POST`, /^3: “metod” is not known/],
  [`${URL_LINE}match: x\nmatch: y`, /^3: .*twice.*---/],
  [`${URL_LINE}match: x\noptions:\n  multiline: maybe`, /^4: .*true or false/],
  [`${URL_LINE}match: x\noptions:\n\tmultiline: true`, /^4: .*spaces/],
  [`${URL_LINE}match: x\noptions:\n  env:\n    - name: A`, /^5: .*“value”/],
  [`${URL_LINE}match: x\noptions:\n  env: A`, /^4: .*“name”/],
  [`${DEFAULT_YAML}---\njust words`, /^5: A handler is/],
  ["handler_url: javascript:alert(1)\nmatch: x", /^1: .*not an address/],
  ["handler_url: example.com/h\nmatch: x", /^1: .*https:/],
  ["handler_url: //example.com/h\nmatch: x", /^1: .*not an address/],
  ["handler_url: /proxy\nmatch: x\nmethod: POST", /^3: The method must be GET,/],
  [`# ${"é".repeat(140_000)}`, /^1: .*limit of 256 kB/],
])("mistake %# is reported at its line", (yaml, expected) => {
  expect(said(yaml, "error")).toEqual([expect.stringMatching(expected)]);
});

test.each([
  [`${URL_LINE}match: ^issue #\\d+`, /^2: .*comment/],
  [`${URL_LINE}match: x\noptions:\n  env:\n    A: $A`, /^4: .*never travel in a URL/],
  ["handler_url: https://example.com/?key=$API_KEY\nmatch: x", /^1: Secrets are never/],
  [`${URL_LINE}match: x\noptions:\n  user_input: false`, /^1: .*takes nothing/],
])("likely slip %# gets a warning", (yaml, expected) => {
  expect(said(yaml, "warning")).toEqual([expect.stringMatching(expected)]);
});

test("a broken handler is left out, and the others are read", () => {
  const { handlers } = readHandlers(`${URL_LINE}match: (\n---\n${DEFAULT_YAML}`);
  expect(handlers.map(({ url }) => url)).toEqual(["/proxy"]);
});

test("a pattern that a YAML library wrote comes back unchanged, in any quoting", () => {
  const pieces = ["\\S+", "\\\\", "\\b", '"', "'", ": ", " #", "[a-z]", "é", "\\/", "\t", "x$"];
  const pattern = fc.array(fc.constantFrom(...pieces)).map((parts) => `^${parts.join("")}`);
  const quoting = fc.constantFrom("PLAIN", "QUOTE_DOUBLE", "QUOTE_SINGLE");
  fc.assert(
    fc.property(pattern, quoting, (match, defaultStringType) => {
      const yaml = stringify({ handler_url: "/h", match }, { defaultStringType, lineWidth: 0 });
      expect(only(yaml).pattern.source).toBe(match);
    }),
    { seed: 7, numRuns: 200 },
  );
});

test("no edit makes the reader throw, or drop a handler without an error", () => {
  const signs = fc.constantFrom(..."\"'\\:-[]{}&*!|>#? \n\t");
  const edits = fc.array(fc.tuple(fc.nat(WITH_OPTIONS.length), signs), { maxLength: 4 });
  fc.assert(
    fc.property(edits, (inserts) => {
      let yaml = WITH_OPTIONS;
      for (const [at, sign] of inserts) yaml = yaml.slice(0, at) + sign + yaml.slice(at);
      expect(readHandlers(yaml).handlers.length + said(yaml, "error").length).toBeGreaterThan(0);
    }),
    { seed: 7, numRuns: 500 },
  );
});

test("nesting that is too deep for the parser is an error", () => {
  expect(said("[".repeat(20_000), "error")).toHaveLength(1);
});
