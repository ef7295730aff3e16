import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadConfig } from "../../src/app/load-config";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import { parseConfigFile, readConfig } from "../../src/domain/site/config-file";
import { PRESETS } from "../../src/domain/site/presets";
import { loopbackServer } from "../support/loopback";
import { testStore } from "../support/store";

const TEAM = {
  id: "team",
  name: "Équipe",
  protocol: "openai-chat",
  baseUrl: "http://127.0.0.1:8080/v1",
  apiKey: "sk-team",
  models: ["small"],
};
const FILE = { providers: [TEAM], defaultModel: "team/small", autoTitle: false };
const TEXT = JSON.stringify(FILE, null, 2);
const READ = { ...DEFAULT_CONFIG, ...FILE };

/** A host whose answer for config.json the test can change. With no `body` it never answers. */
async function host(answer) {
  const server = await loopbackServer((_, response) => {
    if (answer.body !== undefined) response.writeHead(answer.status ?? 200).end(answer.body);
  });
  onTestFinished(server.close);
  return { ...server, answer, baseUrl: new URL(`${server.url}/app/`) };
}
const load = async (body, status) =>
  loadConfig((await host({ body, status })).baseUrl, testStore());

test.each([
  ["UTF-8", TEXT],
  ["a byte-order mark and CRLF", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["a Markdown fence around it", `\`\`\`json\n${TEXT}\n\`\`\`\n`],
  ["comments and trailing commas", `// it's "ours"\n${TEXT.replace("false", "false, /* end */")}`],
  [
    "other spellings",
    TEXT.replace("baseUrl", "baseURL").replace("apiKey", "api_key").replace("false", '"False"'),
  ],
])("a config.json with %s is read", async (_, body) => {
  expect(await load(body)).toEqual(READ);
});

test.each([
  ["a 404", "Not found", 404],
  ["a 403", "<Error/>", 403],
  ["a fallback page", "\n<!doctype html><title>Whittle</title>", 200],
  ["an empty file", "\n", 200],
])("%s means that there is no config", async (_, body, status) => {
  expect(await load(body, status)).toEqual(DEFAULT_CONFIG);
});

test.each([
  [
    { ...TEAM, id: "b", protocol: "grpc" },
    /“b” was left out: “protocol” must be one of openai-chat/,
  ],
  [{ ...TEAM, id: "b", baseUrl: "localhost:1/v1" }, /“b” was left out: .*“baseUrl”/],
  [{ ...TEAM, id: "b", apiKey: 5 }, /“apiKey” must be text/],
  [{ ...TEAM, id: "b", models: [{}] }, /“models” must be a list/],
  [{ ...TEAM, id: "b", headers: ["a"] }, /“headers” must map/],
  [{ ...TEAM, id: "a/b" }, /without a slash/],
  [{ preset: "nobody" }, /“nobody” was left out: “preset” must be one of openai/],
  [TEAM, /same id/],
  [null, /provider 2 was left out/],
])("broken entry %# is named, and the others load", async (entry, problem) => {
  const config = await load(JSON.stringify({ ...FILE, providers: [TEAM, entry] }));
  expect(config).toEqual({ ...READ, problems: [expect.stringMatching(problem)] });
});

test("a misspelt name or a bad setting is named, and the rest stands", async () => {
  const file = {
    $schema: "x",
    providers: [{ ...TEAM, modles: [] }],
    defaultModel: "small",
    autoTitle: 3,
    gistBase: "x",
    theme: 1,
  };
  const { providers, problems, ...settings } = await load(JSON.stringify(file));
  expect(providers).toEqual([TEAM]);
  expect(settings).toEqual({ autoTitle: true, gistBase: DEFAULT_CONFIG.gistBase });
  expect(problems.map((problem) => problem.match(/“\w+”/g).at(-1))).toEqual([
    "“theme”",
    "“modles”",
    "“defaultModel”",
    "“autoTitle”",
    "“gistBase”",
  ]);
});

test("a file in a legacy code page loads, with a warning that names the line", async () => {
  const problems = [expect.stringContaining("is not UTF-8 at line 5")];
  expect(await load(Buffer.from(TEXT, "latin1"))).toEqual({ ...READ, problems });
});

test("broken JSON is reported without quoting the keys in it", async () => {
  const { problems } = await load(TEXT.replace('"sk-team"', "sk-team"));
  expect(problems).toEqual([expect.stringMatching(/^config.json is not valid JSON/)]);
  expect(problems[0]).not.toContain("sk-");
});

test("a preset fills in what an entry leaves out, and a path is on the app's host", async () => {
  const site = await host({
    body: '{"providers":[{"preset":"Gemini"},{"id":"near","baseUrl":"/v1"}]}',
  });
  expect((await loadConfig(site.baseUrl, testStore())).providers).toMatchObject([
    { id: "gemini", name: "Gemini", protocol: "gemini", models: [] },
    { name: "near", protocol: "openai-chat", baseUrl: `${site.url}/v1` },
  ]);
  expect(site.requests[0].url).toBe("/app/config.json");
});

test("a host that wants its password says where to sign in", async () => {
  expect((await load("", 401)).problems).toEqual([expect.stringContaining("/app/login")]);
});

test.each([
  ["a 403", { status: 403, body: "<h1>Sign in</h1>" }, true],
  ["a redirect to a form", { location: "/oauth2/sign_in", body: "<title>Sign in</title>" }, true],
  ["a redirect to the app", { location: "/", body: "<title>Whittle</title>" }, undefined],
  ["a redirect to a 404 page", { location: "/404.html", body: "<title>Oops</title>" }, undefined],
  ["a redirect to the file", { location: "/real.json", body: "{}" }, undefined],
])(
  "%s tells whether the user is signed out",
  async (_, { status = 200, location, body }, isSignedOut) => {
    const server = await loopbackServer(({ url }, response) =>
      location && url !== location
        ? response.writeHead(302, { location }).end()
        : response.writeHead(status).end(body),
    );
    onTestFinished(server.close);
    expect((await loadConfig(new URL(server.url), testStore())).isSignedOut).toBe(isSignedOut);
  },
);

/** Loads from a host that never answers, while the clock runs fast. */
async function loadFromSilentHost(...args) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  try {
    let config;
    void loadConfig(...args).then((loaded) => (config = loaded));
    while (!config) {
      await new Promise(setImmediate);
      vi.advanceTimersByTime(100);
    }
    return config;
  } finally {
    vi.useRealTimers();
  }
}

test("a host that never answers does not hold up the start", async () => {
  const { problems } = await loadFromSilentHost((await host({})).baseUrl, testStore());
  expect(problems).toEqual([expect.stringContaining("did not arrive in time")]);
});

test("the last config stands in while the host is slow or down, until the host says it is gone", async () => {
  const site = await host({ body: TEXT });
  const store = await testStore();
  const opening = Promise.resolve(store);
  await loadConfig(site.baseUrl, opening);
  await expect.poll(() => store.vault.list("config:")).toHaveLength(1);

  site.answer.body = undefined;
  expect(await loadFromSilentHost(site.baseUrl, opening)).toEqual(READ);
  Object.assign(site.answer, { status: 502, body: "Bad gateway" });
  expect(await loadConfig(site.baseUrl, opening)).toEqual(READ);
  site.answer.status = 404;
  await loadConfig(site.baseUrl, opening);
  await expect.poll(() => store.vault.list("config:")).toEqual([]);
});

test("any JSON is read without a throw, and what the server hands on reads the same again", () => {
  const record = (keys, value) => fc.dictionary(fc.constantFrom(...keys), value);
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom("a", "a/b", "https://a.example/*,]", "groq"),
  );
  const providers = fc.array(record([...Object.keys(TEAM), "preset", "headers"], value));
  const read = (file) =>
    readConfig(parseConfigFile(Buffer.from(JSON.stringify(file))).value, PRESETS);
  fc.assert(
    fc.property(
      providers,
      record(["defaultModel", "autoTitle", "gistBase"], value),
      (list, rest) => {
        const config = read({ providers: list, ...rest });
        expect(read(config)).toEqual(config);
      },
    ),
    { seed: 7, numRuns: 300 },
  );
});
