import { createHash } from "node:crypto";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { packageServer } from "../../src/tools/builtins/python/package-server";
import { loopbackServer } from "../support/loopback";
import { testStore } from "../support/store";

const WHEEL = Buffer.alloc(2 ** 20);
const sha256 = createHash("sha256").update(WHEEL).digest("hex");
const entry = (name, depends = []) => ({
  name,
  version: "1",
  file_name: `${name}.whl`,
  sha256,
  depends,
});
const packages = {
  top: entry("top", ["Base"]),
  base: entry("base"),
  broken: entry("broken", ["gone"]),
  gone: entry("gone"),
};

function respond({ url }, response) {
  if (url.endsWith("pyodide-lock.json")) response.end(JSON.stringify({ packages }));
  else response.writeHead(url.includes("gone") ? 404 : 200).end(WHEEL);
}
const [site, other] = await Promise.all([loopbackServer(respond), loopbackServer(respond)]);
afterAll(() => Promise.all([site.close(), other.close()]));
afterEach(() => void (site.requests.length = 0));

const fetched = () => site.requests.map(({ url }) => url).filter((url) => !url.endsWith(".json"));

/** One call's server, for a user who gives this answer. Node has no Cache API, as some private windows. */
function call(store, agreed, pythonPackages = "/wheels/") {
  const serve = packageServer({ store, baseUrl: new URL(site.url), config: { pythonPackages } });
  const [askUser, addTime] = [vi.fn(async () => ({ agreed })), vi.fn()];
  const context = { signal: new AbortController().signal, askUser };
  const order = async (wanted, loaded = []) =>
    (await serve({ wanted, loaded }, context, addTime)).value;
  return { order, askUser, addTime };
}

test("a refusal lasts for the call, and an agreement for as long as the host is the same", async () => {
  const store = await testStore();
  const refusing = call(store, false);
  await Promise.all([refusing.order(["top"]), refusing.order(["base"])]);
  expect(refusing.askUser).toHaveBeenCalledOnce();
  expect(fetched()).toEqual([]);

  const calls = [call(store, true), call(store, true), call(store, true, `${other.url}/`)];
  for (const { order } of calls) await order(["base"]);
  expect(calls.map(({ askUser }) => askUser.mock.calls.length)).toEqual([1, 0, 1]);
});

test("an order can fetch only files of the lock, and one package's failure spares the others", async () => {
  const { order } = call(await testStore(), true);
  const { files, reasons, unstored } = await order(
    ["top", "broken", "../secret", other.url],
    ["Base"],
  );
  expect(fetched().sort()).toEqual(["/wheels/broken.whl", "/wheels/gone.whl", "/wheels/top.whl"]);
  expect(files["top.whl"]).toHaveLength(WHEEL.length);
  expect(reasons).toEqual({ broken: expect.stringMatching(/answered 404 for gone.whl.$/) });
  expect(unstored).toContain("top");
});

test("a call gets time to install each file, once", async () => {
  const { order, addTime } = call(await testStore(), true);
  await order(["top"]);
  await order(["top"]);
  expect(addTime.mock.calls).toEqual([[3000], [3000]]);
});
