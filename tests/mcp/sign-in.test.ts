import { beforeEach, expect, test, vi } from "vitest";
import { DEFAULT_CONFIG } from "../../src/domain/site/config";
import { readSecrets } from "../../src/exchange/backup/secrets";
import { createLanes } from "../../src/lib";
import { isSharedSecret } from "../../src/sync/protocol/secrets";
import { formOf, removeServer, saveServer } from "../../src/tools";
import { beginSignIn, finishSignIn } from "../../src/tools/mcp/sign-in";
import { protectedServer, scriptedServer, textResult } from "../support/mcp-scripted";
import { testSite } from "../support/site";
import { closing, connected } from "./connected";

beforeEach(() => {
  const lanes = createLanes();
  vi.stubGlobal("navigator", { locks: { request: (name, work) => lanes(name, 1, work) } });
  return () => vi.unstubAllGlobals();
});

async function setUp() {
  const bank = await closing(protectedServer());
  const app = await connected(bank.url);
  const site = {
    store: app.store,
    baseUrl: new URL("https://chat.example.com/"),
    config: DEFAULT_CONFIG,
  };
  const begin = (challenge = app.challenge, fields = {}) => {
    const form = { name: "", url: bank.url, headers: [], ...fields };
    return beginSignIn(site, { serverId: "s", form, challenge, returnTo: "/" });
  };
  /** The query with which the issuer sends the user back. */
  async function visit(...given) {
    const { headers } = await fetch((await begin(...given)).value.page, { redirect: "manual" });
    return new URL(headers.get("location")).search;
  }
  const signIn = async (...given) => finishSignIn(app.store, await visit(...given));
  const asked = [];
  async function askUser(question) {
    asked.push(question);
    return { signedIn: (await signIn(question.challenge)).ok };
  }
  const tokenRequests = () => bank.issuer.requests.filter(({ url }) => url === "/token");
  return { ...app, bank, begin, visit, signIn, asked, askUser, tokenRequests };
}

test("tokens stay in this device's vault, go to their own server alone, and are scrubbed", async () => {
  const { bank, store, signIn, run } = await setUp();
  const { value: server } = await signIn();
  expect(server).toMatchObject({ name: "Bank", tools: [{ name: "pay" }] });
  const [token] = bank.access.keys();
  expect(JSON.stringify(server)).not.toContain(token);
  expect(await readSecrets(store.vault)).toEqual([]);
  expect((await store.vault.list()).map(({ id }) => isSharedSecret(id))).toEqual([false]);
  bank.results["tools/call"] = { ...textResult(token), structuredContent: { a: [token] } };
  expect((await run("pay")).text).toBe('[secret token]\n\n{"a":["[secret token]"]}');

  const other = await closing(scriptedServer());
  const before = bank.requests.length;
  for (const url of [`${bank.url}/other`, other.url])
    await saveServer(store, { ...formOf(server), url }, "s");
  const elsewhere = [
    ...bank.requests.slice(before).filter(({ url }) => url !== "/mcp"),
    ...other.requests,
  ];
  expect(new Set(elsewhere.map(({ headers }) => headers.authorization))).toEqual(
    new Set([undefined]),
  );
  expect(await store.vault.list()).toEqual([]);
});

test.each([
  [{ state: "another" }, "not started here"],
  [{ iss: "https://elsewhere.example" }, "did not come from"],
  [{ code: "", error: "access_denied" }, "did not sign you in: access_denied"],
])("the answer %o is refused, and no code is redeemed", async (answer, words) => {
  const { bank, signIn, tokenRequests } = await setUp();
  bank.rules.answer = answer;
  expect((await signIn()).error).toContain(words);
  expect(tokenRequests()).toEqual([]);
});

test("an answer works once, and not without the issuer's name where that was promised", async () => {
  const { store, visit, tokenRequests } = await setUp();
  expect((await finishSignIn(store, (await visit()).replace(/&iss=.*/, ""))).ok).toBe(false);
  const query = await visit();
  const outcomes = await Promise.all([finishSignIn(store, query), finishSignIn(store, query)]);
  expect(outcomes.map(({ ok }) => ok)).toEqual([true, false]);
  expect(tokenRequests()).toHaveLength(1);
});

test("metadata that names another issuer is refused, even on the same host", async () => {
  const { bank, begin } = await setUp();
  bank.rules.metadata = { issuer: `${bank.issuer.url}/other` };
  expect((await begin()).error).toContain("names another issuer");
});

test("a sign-in page without https is not opened", async () => {
  const { bank, begin } = await setUp();
  bank.rules.metadata = { authorization_endpoint: "http://login.example/authorize" };
  expect((await begin()).error).toContain("no https:// address");
});

test("parallel calls share one refresh, a passing fault keeps the tokens, and a lapsed grant asks again", async () => {
  const { bank, signIn, run, asked, askUser, tokenRequests } = await setUp();
  await signIn();
  const pay = async () => (await run("pay", {}, { askUser })).text;
  await pay();
  bank.access.clear();
  expect(await Promise.all([pay(), pay(), pay()])).toEqual(["Paid", "Paid", "Paid"]);
  expect([tokenRequests().length, bank.calls.length]).toEqual([2, 4]);

  bank.access.clear();
  bank.rules.tokenStatus = 503;
  expect(await pay()).toContain("token endpoint");
  bank.rules.tokenStatus = 200;
  expect([await pay(), asked]).toEqual(["Paid", []]);

  bank.access.clear();
  bank.refresh.clear();
  expect(await pay()).toBe("Paid");
  expect([asked.length, bank.calls.length]).toEqual([1, 6]);
});

test("a step-up keeps the earlier scopes, and one that never suffices is given up", async () => {
  const { bank, signIn, run, asked, askUser } = await setUp();
  await signIn();
  bank.rules.callScope = "write";
  expect((await run("pay", {}, { askUser })).text).toBe("Paid");
  expect([...bank.access.values()]).toEqual([["read"], ["read", "write"]]);
  bank.rules.callScope = "two words";
  expect((await run("pay", {}, { askUser })).text).toContain("needs more permissions");
  expect([asked.length, bank.calls.length]).toEqual([3, 1]);
});

test("an issuer that takes documents and no registration gets the one that the server serves, even behind a password", async () => {
  const { bank, begin } = await setUp();
  bank.rules.metadata = {
    registration_endpoint: undefined,
    client_id_metadata_document_supported: true,
  };
  const site = await testSite({ password: "open sesame", allowedHosts: ["chat.example.com"] });
  const { text } = await site.ask("/oauth-client.json", { host: "chat.example.com" });
  const served = JSON.parse(text);
  const realFetch = fetch;
  vi.stubGlobal("fetch", async (url, init) =>
    String(url) === "https://chat.example.com/oauth-client.json"
      ? Response.json(served)
      : realFetch(url, init),
  );
  const { searchParams } = new URL((await begin()).value.page);
  expect(searchParams.get("client_id")).toBe("https://chat.example.com/oauth-client.json");
  expect(served.redirect_uris).toEqual([searchParams.get("redirect_uri")]);
  served.client_id = "https://elsewhere.example/oauth-client.json";
  expect((await begin()).error).toContain("Register a client");
});

test("without registration a client id is asked for, and its secret is kept for the next sign-in", async () => {
  const { bank, store, begin, signIn, challenge, tokenRequests } = await setUp();
  bank.rules.metadata = { registration_endpoint: undefined };
  expect((await begin()).error).toContain("https://chat.example.com/signed-in.html");
  await signIn(challenge, { clientId: "mine", clientSecret: "hush" });
  const { value: server } = await signIn(challenge, { clientId: "mine" });
  const basic = `Basic ${btoa("mine:hush")}`;
  expect(tokenRequests().map(({ headers }) => headers.authorization)).toEqual([basic, basic]);
  await removeServer(store, server);
  expect(await store.vault.list()).toEqual([]);
});
