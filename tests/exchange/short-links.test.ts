import { expect, onTestFinished, test } from "vitest";
import { textOf } from "../../src/domain";
import { runImport } from "../../src/exchange/import/run-import";
import {
  EVERYTHING,
  fetchHostedFile,
  fragmentIn,
  gather,
  makeShortLink,
  openHostedFile,
  pointerIn,
  setLinkStorage,
  shortLinks,
  toBundle,
  toPageTag,
  updateShortLink,
  withdrawShortLink,
} from "../../src/exchange/share";
import { toFragment } from "../../src/exchange/share/link";
import { toShortLink } from "../../src/exchange/share/short-link";
import { utf8 } from "../../src/lib";
import { openBucket } from "../../src/sync/bucket";
import { loopbackServer } from "../support/loopback";
import { addChat, testStore } from "../support/store";
import { fileOf, importing } from "./support";

const BASE = new URL("https://chat.example.com/");

/** The calls on gists that docs.github.com describes, and the raw address of each. */
async function gistServer() {
  const gists = new Map();
  const server = await loopbackServer(({ method, url, headers, body }, response) => {
    const reply = (status, json) => response.writeHead(status).end(json && JSON.stringify(json));
    if (url.startsWith("/ada/"))
      return gists.has(url.split("/")[2]) ? response.end(gists.get(url.split("/")[2])) : reply(404);
    if (headers.authorization !== "Bearer good") return reply(401, { message: "Bad credentials" });
    const id = url.split("/")[2] ?? "f".repeat(32);
    if (method !== "POST" && !gists.has(id)) return reply(404, { message: "Not Found" });
    if (method === "DELETE") return gists.delete(id) && reply(204);
    gists.set(id, Object.values(JSON.parse(body).files)[0].content);
    return reply(method === "POST" ? 201 : 200, { id, owner: { login: "ada" } });
  });
  onTestFinished(server.close);
  return { ...server, gists };
}

async function sender(server, kind) {
  const store = await testStore();
  const { chat } = await addChat(store, ["Private words", "Noted."]);
  const storage = { kind, address: `${server.url}/`, user: "u", region: "", publicAddress: "" };
  const hosts = { store, gistBase: server.url, openBucket };
  const subject = { table: "chats", id: chat.id };
  return {
    store,
    chat,
    hosts,
    signIn: (password) => setLinkStorage(store, { storage, password }),
    make: (password = "") =>
      makeShortLink(hosts, {
        base: BASE,
        storage,
        subject,
        title: "T",
        choices: EVERYTHING,
        password,
      }),
    links: () => store.read.setting(shortLinks),
  };
}

test("a link to a gist keeps its password through an update, and can be withdrawn after the storage is forgotten", async () => {
  const server = await gistServer();
  const { store, chat, hosts, signIn, make, links } = await sender(server, "gist");
  await signIn("bad");
  expect((await make()).error).toMatch(/401: Bad credentials.*token/);
  await signIn("good");
  await make("sesame");
  const [link] = await links();
  const pointer = pointerIn(fragmentIn(link.link)).value;
  expect(JSON.parse(server.requests[1].body).public).toBe(false);
  expect(JSON.stringify(server.requests)).not.toContain(pointer.key);

  await store.write((tx) => tx.update("chats", chat.id, { title: "Renamed" }));
  await updateShortLink(hosts, link);
  const text = (await fetchHostedFile(pointer)).value;
  expect(JSON.parse(text).locked).toMatch(/^1\.e\./);
  expect((await openHostedFile(text, pointer, "")).error.kind).toBe("password");
  expect((await openHostedFile(text, pointer, "sesame")).value.chat.title).toBe("Renamed");

  await setLinkStorage(store);
  expect((await withdrawShortLink(hosts, link)).ok).toBe(true);
  expect([server.gists.size, await links(), await store.vault.list()]).toEqual([0, [], []]);
  expect((await fetchHostedFile(pointer)).error.message).toMatch(/withdrawn/);
});

test("a file that readers cannot fetch is taken down again, and no link is made", async () => {
  const server = await loopbackServer(({ headers }, response) =>
    response.writeHead(headers.authorization ? 200 : 403).end(),
  );
  onTestFinished(server.close);
  const { signIn, make, links } = await sender(server, "s3");
  await signIn("secret");
  expect((await make()).error).toMatch(/status 403.*whittle-links/);
  expect(server.requests.map(({ method }) => method)).toEqual(["PUT", "GET", "DELETE"]);
  expect(new Set(server.requests.map(({ url }) => url)).size).toBe(1);
  expect(await links()).toEqual([]);
});

test("the storage cannot put words of its own behind a link", async () => {
  const store = await testStore();
  const { chat } = await addChat(store, ["Planted"]);
  const bundle = await toBundle(await gather(store, { table: "chats", id: chat.id }));
  const locked = await toFragment(utf8(JSON.stringify(bundle)), "");
  for (const file of [bundle, { locked }])
    expect(
      (await openHostedFile(JSON.stringify(file), { key: "k".repeat(22) }, "")).error.kind,
    ).toBe("damaged");
});

test("a short link holds the longest address of a gist, and refuses to pass 200 characters", () => {
  const key = "-".repeat(22);
  for (const address of [
    `https://gist.githubusercontent.com/${"u".repeat(39)}/${"f".repeat(32)}/raw`,
    "http://127.0.0.1:9/a%20b/whittle-links/0a",
  ])
    expect(pointerIn(fragmentIn(`${toShortLink(BASE, { address, key }).value}).`)).value).toEqual({
      address,
      key,
    });
  expect(toShortLink(BASE, { address: `https://a.example/${"x".repeat(140)}`, key }).error).toMatch(
    /limit is 200/,
  );
  for (const fragment of ["2.s.short", `2.s.${key}.`, `2.s.${key}.user@a.example/x`])
    expect(pointerIn(fragment).ok).toBe(false);
});

test("a page that carries a chat imports once, however it was saved, and a damaged one says so", async () => {
  const source = await testStore();
  const { chat } = await addChat(source, ["Größe?", "Groß."]);
  const tag = await toPageTag(
    await toBundle(await gather(source, { table: "chats", id: chat.id })),
  );
  const page = `<!doctype html>\n<html>\n<head>\n${tag}\n</head>\n<body>Größe?</body></html>`;
  const store = await testStore();
  expect((await importing(store, page, "Chat.html")).chats.added).toBe(1);
  const resaved = [
    `\ufeff${page.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${page}`, "utf16le"),
    page.replace(" content", "\n  content"),
  ];
  const report = await runImport(
    store,
    resaved.map((content) => fileOf(content, "CHAT.HTM")),
  );
  expect([report.failures, report.chats.added]).toEqual([[], 0]);
  expect(
    (await store.read.branch((await store.read.latestChat()).leafId)).map(({ parts }) =>
      textOf(parts),
    ),
  ).toEqual(["Größe?", "Groß."]);
  expect((await importing(store, page.slice(0, 150), "Cut.html")).failures[0]).toMatch(
    /data in this page is damaged/,
  );
});
