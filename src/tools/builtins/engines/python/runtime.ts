import type * as Pyodide from "pyodide";
import { type Bytes, listed, messageOf } from "../../../../lib";
import type { EngineHost } from "../../../sandbox/inside/api";
import {
  type Delivery,
  LOCK_FILE,
  type Order,
  providersOf,
  readLock,
} from "../../python/package-index";

/** Never requested: `fetch` answers for it with the bytes that the app passes in. */
const INDEX_URL = "https://pyodide.invalid/";

export interface Runtime {
  python: Pyodide.PyodideAPI;
  /** The package behind each top-level module. */
  providers: Record<string, string>;
  /** Resolves to the reason for each package that could not be installed. */
  install: (names: string[]) => Promise<Record<string, string>>;
}

const sandboxFetch = globalThis.fetch;

/** Starts Pyodide. It cannot check a hash through this `fetch`, so the app does. */
export async function startRuntime({ files, importLibrary, askApp }: EngineHost): Promise<Runtime> {
  const { loadPyodide } = (await importLibrary("pyodide.mjs")) as typeof Pyodide;
  const runtime = (await importLibrary("pyodide.asm.mjs")) as {
    default: Pyodide.PyodideConfig["createPyodideModule"];
  };
  const lock = readLock(files[LOCK_FILE] ?? new ArrayBuffer(0));
  const delivered = new Map<string, Bytes>();

  async function order(wanted: string[]): Promise<Delivery> {
    const request: Order = { wanted, loaded: Object.keys(python.loadedPackages) };
    const delivery = (await askApp(request)) as Delivery;
    if (delivery.unstored.length > 0)
      console.warn(`[The browser did not store ${listed(delivery.unstored)} for offline use.]`);
    return delivery;
  }

  /** For code that calls micropip or `loadPackage` itself. */
  async function orderFile(file: string): Promise<Bytes> {
    const name = Object.keys(lock.packages).find((key) => lock.packages[key]?.file_name === file);
    const delivery = await order(name ? [name] : []);
    const bytes = delivery.files[file];
    if (!bytes) throw new Error(Object.values(delivery.reasons)[0] ?? `There is no file ${file}.`);
    return bytes;
  }

  globalThis.fetch = async (input, init) => {
    const url = input instanceof Request ? input.url : String(input);
    if (!url.startsWith(INDEX_URL)) return sandboxFetch(input, init);
    const name = url.slice(INDEX_URL.length);
    const type = name.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
    const body = files[name] ?? delivered.get(name) ?? (await orderFile(name));
    return new Response(body, { headers: { "content-type": type } });
  };
  const python = await loadPyodide({
    indexURL: INDEX_URL,
    packageBaseUrl: INDEX_URL,
    lockFileContents: lock,
    createPyodideModule: runtime.default,
  });

  async function install(names: string[]): Promise<Record<string, string>> {
    const delivery = await order(names);
    const { reasons } = delivery;
    for (const [file, bytes] of Object.entries(delivery.files)) delivered.set(file, bytes);
    for (const name of names.filter((name) => !reasons[name])) {
      // It does not reject when it fails.
      const errors: string[] = [];
      await python.loadPackage(name, {
        messageCallback: () => undefined,
        errorCallback: (words) => errors.push(words),
      });
      if (!python.loadedPackages[lock.packages[name]?.name ?? name])
        reasons[name] = errors.join(" ");
    }
    for (const file of Object.keys(delivery.files)) delivered.delete(file);
    return reasons;
  }

  return {
    python,
    providers: providersOf(lock),
    install: (names) =>
      install(names).catch((error: unknown) =>
        Object.fromEntries(names.map((name) => [name, messageOf(error)])),
      ),
  };
}
