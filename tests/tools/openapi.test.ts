import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { checkArguments } from "../../src/tools/arguments/check-arguments";
import { compile } from "../../src/tools/compiler/compile";
import { bindArguments } from "../../src/tools/modules/run-tool";
import { readDocument } from "../../src/tools/openapi/read-document";
import { writeModule } from "../../src/tools/openapi/write-module";
import { loopbackServer } from "../support/loopback";

const EXAMPLES = dirname(
  createRequire(import.meta.url).resolve("@readme/oas-examples/package.json"),
);
const example = (path) => readFileSync(join(EXAMPLES, path));
const bytesOf = (paths, rest) => Buffer.from(JSON.stringify({ openapi: "3.1.0", paths, ...rest }));
const WHITTLE = `
  export const secret = (name) => "value of " + name.split("_").at(-1);
  export const file = (name, content) => ({ name, size: content.size });
  export const files = {
    list: async () => [{ name: "cat.png", type: "image/png" }],
    read: async (name) => new TextEncoder().encode("bytes of " + name),
  };`;
const asUrl = (code) => `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`;

/** The compiled module for all of a document's operations. */
function moduleOf(bytes, { server = "https://api.test/v1", key = 0 } = {}) {
  const api = readDocument(bytes).value;
  const operations = api.operations.filter(({ obstacle }) => !obstacle);
  const credential = api.wantsKey ? api.credentials[key] : undefined;
  const source = writeModule(api, { server, credential, operations, taken: [] }).value;
  const { value, error } = compile(source);
  expect(error?.problems ?? value.warnings).toEqual([]);
  expect(value.tools).toHaveLength(operations.length);
  return { ...value, source };
}

/** Calls the module's tools as a model would, against a server that notes the requests. */
async function serving(bytes, { respond = (_, response) => response.end("ok"), key } = {}) {
  const server = await loopbackServer(respond);
  onTestFinished(server.close);
  const { code, tools, entries, asks } = moduleOf(bytes, { server: `${server.url}/v1/`, key });
  const module = await import(asUrl(code.replace('"whittle"', `"${asUrl(WHITTLE)}"`)));
  async function call(name, args) {
    const json = typeof args === "string" ? args : JSON.stringify(args);
    const checked = await checkArguments(
      tools.find((tool) => tool.name === name),
      json,
    );
    expect(checked.error).toBeUndefined();
    const { bindings } = entries.find(({ tool }) => tool === name);
    const result = await module[name](...bindArguments(bindings, checked.value));
    return { result, ...server.requests.at(-1) };
  }
  return { call, asks, tools, url: server.url };
}

describe("the example documents that ReadMe publishes", () => {
  const paths = ["3.0/json", "3.1/json"]
    .flatMap((folder) => readdirSync(join(EXAMPLES, folder)).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith(".json") && !path.includes("webhooks"));

  test.each(paths)("%s becomes a module with a tool for each operation, and no warning", (path) => {
    expect(moduleOf(example(path)).tools.length).toBeGreaterThan(0);
  });

  test("YAML gives the same module as JSON, also in UTF-16 with CRLF", () => {
    const yaml = `\ufeff${example("3.0/yaml/petstore.yaml")}`.replaceAll("\n", "\r\n");
    expect(moduleOf(Buffer.from(yaml, "utf16le")).source).toBe(
      moduleOf(example("3.0/json/petstore.json")).source,
    );
  });

  test("the pet store's tools are typed, and send what the document describes", async () => {
    const { call, asks, tools, url } = await serving(example("3.0/json/petstore.json"), { key: 1 });
    expect(asks).toMatchObject({ network: [url], secrets: ["API_127_0_0_1_KEY"], files: true });
    expect(tools.find(({ name }) => name === "add_pet").parameters.properties.body).toMatchObject({
      required: ["name", "photoUrls"],
      properties: { status: { enum: ["available", "pending", "sold"] } },
    });
    expect(await call("add_pet", { body: { name: "Rex", photoUrls: [] } })).toMatchObject({
      method: "POST",
      url: "/v1/pet",
      headers: { api_key: "value of KEY", "content-type": "application/json" },
      body: '{"name":"Rex","photoUrls":[]}',
    });
    const found = await call("find_pets_by_status", { status: ["sold", "pending"] });
    expect(found.url).toBe("/v1/pet/findByStatus?status=sold&status=pending");
    const long = await call("get_pet_by_id", '{"petId":9223372036854775807}');
    expect(long.url).toBe("/v1/pet/9223372036854775807");
    expect((await call("update_pet_with_form", { petId: 1, body: { name: "a&b" } })).body).toBe(
      "name=a%26b",
    );
    expect((await call("upload_file", { petId: 1, body: { file: "cat.png" } })).body).toContain(
      'filename="cat.png"\r\nContent-Type: image/png\r\n\r\nbytes of cat.png',
    );
    expect((await call("get_user_by_name", { username: "a/../b?c" })).url).toBe(
      "/v1/user/a%2F..%2Fb%3Fc",
    );
    await expect(call("get_user_by_name", { username: ".." })).rejects.toThrow("part of the path");
  });
});

describe("a request", () => {
  const [list, object] = [["a", "b"], { x: 1, y: 2 }];
  test.each([
    ["query", { explode: false }, list, "/v1/t/?p=a,b"],
    ["query", {}, object, "/v1/t/?x=1&y=2"],
    ["query", { style: "pipeDelimited" }, list, "/v1/t/?p=a|b"],
    ["query", { style: "deepObject" }, object, "/v1/t/?p[x]=1&p[y]=2"],
    ["query", { content: { "application/json": {} } }, "a", '/v1/t/?p="a"'],
    ["path", {}, list, "/v1/t/a,b"],
    ["path", { explode: true }, object, "/v1/t/x=1,y=2"],
    ["path", { style: "label", explode: true }, list, "/v1/t/.a.b"],
    ["path", { style: "matrix" }, list, "/v1/t/;p=a,b"],
  ])("has a %s parameter with %j in its style", async (place, style, p, address) => {
    const schema = { type: Array.isArray(p) ? "array" : "object" };
    const get = { operationId: "f", parameters: [{ name: "p", in: place, schema, ...style }] };
    const { call } = await serving(bytesOf({ [place === "path" ? "/t/{p}" : "/t/"]: { get } }));
    expect(decodeURIComponent((await call("f", { p })).url)).toBe(address);
  });

  test("gives text as it came, other content as a file, and a refusal as an error", async () => {
    const replies = {
      "/v1/text": [200, "application/json", '{"id":1234567890123456789}'],
      "/v1/none": [204, "text/plain", ""],
      "/v1/image": [200, "image/png", "1234"],
      "/v1/gone": [404, "text/plain", "No such thing"],
    };
    function respond({ url }, response) {
      const [status, type, body] = replies[url];
      response.writeHead(status, { "content-type": type }).end(body);
    }
    const { call } = await serving(bytesOf({ "/{what}": { get: {} } }), { respond });
    const get = async (what) => (await call("get_by_what", { what })).result;
    expect(await get("text")).toBe('{"id":1234567890123456789}');
    expect(await get("none")).toBe("204 No Content");
    expect(await get("image")).toEqual({ name: "response.png", size: 4 });
    await expect(get("gone")).rejects.toThrow("404 Not Found: No such thing");
  });
});

describe("a document", () => {
  test("stays text, whatever its names and descriptions hold", async () => {
    const odd = '*/ `${globalThis.ran = 1}` "\\ \u2028 @minimum x $& /*';
    const schema = { type: "string", description: odd, default: odd, pattern: "a*/", enum: [odd] };
    const get = {
      operationId: "delete",
      summary: odd,
      parameters: [odd, "class", "request", "a-b", "a_b"].map((name) => ({
        name,
        in: "query",
        schema,
      })),
    };
    const components = { securitySchemes: { key: { type: "apiKey", in: "query", name: odd } } };
    const rest = { info: { title: odd }, components, security: [{ key: [] }] };
    const { call, tools } = await serving(bytesOf({ "/`${BASE}`": { get } }, rest));
    expect(Object.keys(tools[0].parameters.properties).slice(2)).toEqual([
      "class_",
      "request_2",
      "a_b",
      "a_b_2",
    ]);
    const { url } = await call("delete_", { a_b: odd, BASE_2: "x" });
    expect([...new URL(url, "http://a").searchParams]).toEqual([
      ["a-b", odd],
      [odd, "value of KEY"],
    ]);
    expect(globalThis.ran).toBeUndefined();
  });

  test("whose types all refer to each other still makes a tool of a size that a model can read", () => {
    const ref = (index) => ({ $ref: `#/components/schemas/T${index}` });
    const properties = Object.fromEntries(
      Array.from({ length: 20 }, (_, index) => [`p${index}`, ref(index)]),
    );
    const schemas = Object.fromEntries(
      Object.keys(properties).map((_, index) => [`T${index}`, { properties }]),
    );
    const post = { requestBody: { content: { "application/json": { schema: ref(0) } } } };
    const [{ parameters }] = moduleOf(
      bytesOf({ "/t": { post } }, { components: { schemas } }),
    ).tools;
    expect(Object.keys(parameters.properties.body.properties)).toHaveLength(20);
    expect(JSON.stringify(parameters).length).toBeLessThan(5000);
  });

  test("has its servers read from where it was fetched", () => {
    const servers = [{ url: "/api/{v}/", variables: { v: { default: "v2" } } }];
    const read = (rest, address) =>
      readDocument(bytesOf({ "/t": { get: {} } }, rest), address).value.servers;
    expect(read({ servers }, "https://a.test/docs/api.json")).toEqual(["https://a.test/api/v2"]);
    expect(read({}, "https://a.test/docs/api.json")).toEqual(["https://a.test"]);
    expect(read({ servers })).toEqual([]);
  });

  test.each([
    ["<!DOCTYPE html><p>Docs", "web page"],
    ['{"swagger":"2.0"}', "Swagger 2"],
    ['{"openapi":"3.0.0","paths":{', "neither JSON nor YAML"],
    ["", "not an OpenAPI 3 document"],
    ["openapi: 3.1\npaths:", "no operation"],
  ])("such as %j is refused with the cause", (text, words) => {
    expect(readDocument(Buffer.from(text)).error).toContain(words);
  });
});
