import { join } from "node:path";
import { expect, test } from "vitest";
import { parseOptions } from "../../server/options";
import { holdsKeys, loadSiteConfig } from "../../server/site-config";
import { testFolder } from "../support/site";

const fileWith = (content) => join(testFolder({ "config.json": content }), "config.json");

test("keys in the environment become providers", () => {
  const { value } = loadSiteConfig({
    WHITTLE_ANTHROPIC_API_KEY: '"sk-a"\r',
    WHITTLE_LM_STUDIO_BASE_URL: "http://box:1234/v1",
    WHITTLE_GROQ_API_KEY: "",
    WHITTLE_CUSTOM_BASE_URL_My_Lab: "https://lab.example/v1",
    WHITTLE_CUSTOM_KEY_My_Lab: "sk-lab",
    WHITTLE_CUSTOM_MODEL_My_Lab: "small, org/large",
    OPENAI_API_KEY: "meant for another program",
  });
  expect(value.problems).toEqual([]);
  expect(value.providers).toMatchObject([
    {
      id: "anthropic",
      name: "Anthropic",
      protocol: "anthropic",
      baseUrl: "https://api.anthropic.com/v1",
      apiKey: "sk-a",
    },
    {
      id: "my_lab",
      name: "My_Lab",
      protocol: "openai-chat",
      apiKey: "sk-lab",
      models: ["small", "org/large"],
    },
    { id: "lmstudio", baseUrl: "http://box:1234/v1" },
  ]);
});

test("the file wins over the environment, field by field", () => {
  const env = {
    WHITTLE_OPENAI_API_KEY: "sk-env",
    WHITTLE_GROQ_API_KEY: "sk-env",
    WHITTLE_XAI_API_KEY: "sk-env",
  };
  const file = {
    providers: [
      { id: "openai", models: ["m"] },
      { preset: "groq", api_key: "sk-file" },
    ],
    defaultModel: "xai/g",
  };
  const { value } = loadSiteConfig(
    env,
    fileWith(Buffer.from(`\ufeff${JSON.stringify(file)}`, "utf16le")),
  );
  expect(value).toMatchObject({
    providers: [
      { id: "openai", apiKey: "sk-env", models: ["m"] },
      { id: "groq", apiKey: "sk-file" },
      { id: "xai" },
    ],
    defaultModel: "xai/g",
    problems: [],
  });
});

test("an incomplete or misspelt variable is named, without its value", () => {
  const { value } = loadSiteConfig({
    WHITTLE_OPENIA_API_KEY: "sk-1",
    WHITTLE_CUSTOM_KEY_lab: "sk-2",
    WHITTLE_AZURE_API_KEY: "sk-3",
  });
  expect(value.problems).toEqual([
    expect.stringMatching(/“azure”.* WHITTLE_AZURE_BASE_URL /),
    expect.stringMatching(/“lab”.* WHITTLE_CUSTOM_BASE_URL_lab /),
    expect.stringMatching(/^WHITTLE_OPENIA_.* are openai,/),
  ]);
  expect(JSON.stringify(value)).not.toContain("sk-");
});

test("a config file that is missing or is not JSON stops the server", () => {
  expect(loadSiteConfig({}, join(testFolder({}), "none.json")).error).toContain(
    "could not be read",
  );
  expect(loadSiteConfig({}, fileWith('{\n"a": 1\n"b": 2}')).error).toContain(
    "not valid JSON at line 3",
  );
});

test("headers and logins in an address count as keys", () => {
  const holds = (fields) =>
    holdsKeys({ providers: [{ baseUrl: "https://a.example/v1?api-version=1", ...fields }] });
  expect(holds({})).toBe(false);
  for (const fields of [
    { apiKey: "k" },
    { headers: { a: "b" } },
    { baseUrl: "https://u:p@a.example" },
    { baseUrl: "/v1?key=k" },
  ])
    expect(holds(fields)).toBe(true);
});

test("the server listens on loopback, on a fixed port, unless it is told otherwise", () => {
  expect(parseOptions([]).value).toMatchObject({
    host: "localhost",
    port: 7420,
    allowPrivate: false,
  });
  const args =
    "--host :: --port=80 --allow-host https://Chat.example.com/ --allow-host a:1,b --allow-private";
  expect(parseOptions(args.split(" ")).value).toMatchObject({
    host: "[::]",
    port: 80,
    allowedHosts: ["chat.example.com", "a", "b"],
    allowPrivate: true,
  });
});

test.each([
  [["--port", "http"], "not “http”"],
  [["--port", "70000"], "0 to 65535"],
  [["--port"], "--port"],
  [["--host", ""], "--host must be"],
  [["--host", "0.0.0.0:8000"], "Give that with --port"],
  [["--allow-host", "*"], "--allow-host must be"],
  [["--prot", "1"], "--prot"],
  [["--forward", "https://api.example.com/v1"], "such as https://api.example.com,"],
  [["--forward", "https://*.example.com"], "one origin"],
  [["--forward", "file:///etc"], "one origin"],
  [["mcp", "--mcp", "a.json"], "serves no app"],
  [["--url", "http://localhost:1"], "whittle mcp"],
])("%j is refused", (args, words) => {
  expect(parseOptions(args).error).toContain(words);
});

test("PORT gives the port, unless --port does", () => {
  expect(parseOptions([], { PORT: '"8080"' }).value.port).toBe(8080);
  expect(parseOptions([], { PORT: "" }).value.port).toBe(7420);
  expect(parseOptions(["--port", "1"], { PORT: "x" }).value.port).toBe(1);
  expect(parseOptions([], { PORT: "x" }).error).toContain("PORT must be a number");
});

test("origins to forward to, and the address for “whittle mcp”, are read as people type them", () => {
  const args = "--forward HTTPS://API.example.com:443/ --forward dav.example.com,localhost:11434";
  expect(parseOptions(args.split(" ")).value.forward).toEqual([
    "https://api.example.com",
    "https://dav.example.com",
    "http://localhost:11434",
  ]);
  const addressIn = (line) => parseOptions(line.split(" ")).value.agentsOf.href;
  expect(addressIn("mcp --port 81")).toBe("http://localhost:81/");
  expect(addressIn("mcp --url https://example.com/chat")).toBe("https://example.com/chat/");
});
