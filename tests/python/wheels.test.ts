import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { readConfig } from "../../src/domain/site/config-file";
import {
  providersOf,
  readLock,
  withDependencies,
} from "../../src/tools/builtins/python/package-index";
import { downloadWheel, wheelsOf } from "../../src/tools/builtins/python/wheels";
import { loopbackServer } from "../support/loopback";

const lock = readLock(readFileSync("node_modules/pyodide/pyodide-lock.json"));
const wheels = wheelsOf(lock, undefined);

afterEach(() => vi.unstubAllGlobals());

test("every module leads to a package, and every package to all that it needs", () => {
  expect(providersOf(lock)).toMatchObject({
    sklearn: "scikit-learn",
    PIL: "pillow",
    docx: "python-docx",
  });
  const needed = withDependencies(lock, Object.keys(lock.packages));
  expect(needed.filter((name) => !wheels.has(name))).toEqual([]);
  expect(withDependencies(lock, ["Python_Docx", "constructor", "../x"])).toEqual([
    "python-docx",
    "lxml",
    "typing-extensions",
  ]);
});

test("a wheel comes from Pyodide's release or from PyPI, unless the site has a folder of them", () => {
  const { version } = JSON.parse(readFileSync("node_modules/pyodide/package.json", "utf8"));
  const { file } = wheels.get("pandas");
  expect(wheels.get("pandas").url.href).toBe(
    `https://cdn.jsdelivr.net/pyodide/v${version}/full/${file}`,
  );
  expect(wheels.get("python-docx").url.pathname).toBe(
    "/packages/d0/00/1e03a4989fa5795da308cd774f05b704ace555a70f9bf9d3be057b680bcf/python_docx-1.2.0-py3-none-any.whl",
  );
  const mirrored = wheelsOf(lock, new URL("http://127.0.0.1/wheels/"));
  expect(
    [...mirrored.values()].filter(
      ({ url, file }) => url.href !== `http://127.0.0.1/wheels/${file}`,
    ),
  ).toEqual([]);
});

test("the size of the usual downloads is known before any request", () => {
  const usual = withDependencies(lock, [
    "seaborn",
    "scipy",
    "openpyxl",
    "python-docx",
    "python-pptx",
    "fpdf2",
  ]);
  expect(usual.filter((name) => !wheels.get(name).bytes)).toEqual([]);
});

test("pythonPackages is an address or a path of the site", () => {
  const read = (pythonPackages) => readConfig({ pythonPackages }, []);
  expect(["/wheels", " http://127.0.0.1/w// "].map((base) => read(base).pythonPackages)).toEqual([
    "/wheels/",
    "http://127.0.0.1/w/",
  ]);
  for (const wrong of ["//host", "wheels", 5]) {
    expect(read(wrong).pythonPackages).toBeUndefined();
    expect(read(wrong).problems).toEqual([expect.stringContaining("“pythonPackages” must be")]);
  }
});

test("a download that fails says how", async () => {
  const answers = {
    whole: (response) => response.end("wheel"),
    page: (response) => response.writeHead(200, { "content-type": "text/html" }).end("<html>"),
    cut: (response) =>
      response.writeHead(200, { "content-length": 9 }).write("wh", () => response.destroy()),
  };
  const server = await loopbackServer(({ url }, response) => answers[url.slice(1)](response));
  const sha256 = createHash("sha256").update("wheel").digest("hex");
  const get = (file) =>
    downloadWheel(
      { file, sha256, url: new URL(file, server.url) },
      new AbortController().signal,
      () => {},
    );
  expect((await get("whole")).value).toHaveLength(5);
  expect((await get("page")).error).toMatch(/answered with a web page in place of page.$/);
  expect((await get("cut")).error).toMatch(/broke off.$/);
  await server.close();
  vi.stubGlobal("navigator", { onLine: false });
  expect((await get("whole")).error).toMatch(/^This device is offline/);
});
