import { expect, test } from "vitest";
import { defaultsOf, fieldsOf, isPastedJson, readForm, readPasted } from "../../src/tools";

const URL = "https://example.com/mcp";
const formsIn = (text) => readPasted(text).value.map(({ form }) => form.value ?? form.error);

test.each([
  `{"mcpServers":{"notes":{"url":"${URL}"}}}`,
  `\ufeff{\r\n // Mine\r\n "servers": { "notes": { "type": "http", "url": "${URL}", }, }, "inputs": [] }`,
  `{"mcp":{"servers":{"notes":{"serverUrl":"${URL}"}}}}`,
  `"MCPServers": {"notes":{"httpUrl":"${URL}"}}`,
  `"notes": {"URL":"${URL}"},`,
  `{"name":"notes","url":"${URL}"}`,
  `\`\`\`json\n{"notes":{"command":"npx","args":["-y","mcp-remote@latest","${URL}"]}}\n\`\`\``,
])("the server in %j is found", (text) => {
  expect(isPastedJson(text)).toBe(true);
  expect(formsIn(text)).toEqual([{ name: "notes", url: URL, headers: [] }]);
});

test("headers and clients are carried over, and a placeholder is never sent as a key", () => {
  const args = ["mcp-remote", URL, "--header", "Authorization:${AUTH}"];
  const mcpServers = {
    a: { url: URL, headers: { A: "Bearer ${input:key}", B: "YOUR_API_KEY", C: "eu" } },
    b: { command: "npx", args, env: { AUTH: "Bearer a:b" } },
    c: { url: URL, auth: { CLIENT_ID: "mine", CLIENT_SECRET: "hush" } },
    d: { command: "uvx", args: ["mcp-server-git"] },
    e: { url: URL, disabled: true },
  };
  expect(formsIn(JSON.stringify({ mcpServers }))).toMatchObject([
    { headers: [{ value: "" }, { value: "" }, { name: "C", value: "eu" }] },
    { url: URL, headers: [{ name: "Authorization", value: "Bearer a:b" }] },
    { clientId: "mine", clientSecret: "hush" },
    expect.stringContaining("whittle --mcp"),
    expect.stringContaining("switched off"),
  ]);
});

test("text that names no server says why", () => {
  expect(isPastedJson(URL)).toBe(false);
  expect(readPasted('{\n"mcpServers": {\n"a" 1}}').error).toContain("not valid JSON at line 3");
  expect(readPasted('{"mcpServers":{}}').error).toContain("names no server");
});

test("a server's form starts with its defaults, names each mistake, and leaves out what is empty", () => {
  const fields = fieldsOf({
    required: ["mail"],
    properties: {
      mail: { type: "string", format: "email" },
      age: { type: "integer", minimum: 18, default: 30 },
      note: { type: "string", maxLength: 3 },
      size: { type: "string", oneOf: [{ const: "s", title: "Small" }], default: "s" },
      tags: { type: "array", items: { enum: ["a", "b"] }, maxItems: 1 },
      sure: { type: "boolean" },
    },
  });
  const read = (typed) =>
    readForm(fields, new Map([...defaultsOf(fields), ...Object.entries(typed)]));
  expect(read({ mail: "a@b" }).value).toEqual({ mail: "a@b", age: 30, size: "s", sure: false });
  expect(Object.fromEntries(read({ age: "3", note: "long", tags: ["a", "b"] }).error)).toEqual({
    mail: "This is needed.",
    age: "Enter at least 18.",
    note: "Enter at most 3 characters.",
    tags: "Choose at most 1.",
  });
});
