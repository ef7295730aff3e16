import { type Bytes, isObject } from "../../../lib";
import type { EngineFiles } from "../contract";
import type { FileInfo, Rights } from "../protocol";
import type { Ask } from "./asker";
import { type FileContent, writeFile } from "./file-content";
import type { Exports } from "./linker";
import * as wrappers from "./wrappers";

type CallTool = (name: string, args?: unknown) => Promise<unknown>;
type Tools = Record<string, (args?: unknown) => Promise<unknown>>;

/** What a module gets from `import … from "whittle"`. */
export type WhittleApi = Pick<
  typeof wrappers,
  "markdown" | "table" | "chart" | "image" | "html" | "file"
> & {
  secret(name: string): string;
  storage: {
    get(key: string): Promise<unknown>;
    set(key: string, value: unknown): Promise<void>;
    delete(key: string): Promise<void>;
  };
  files: {
    list(): Promise<FileInfo[]>;
    read(name: string, as?: "text"): Promise<string>;
    read(name: string, as: "bytes"): Promise<Bytes>;
    write(name: string, content: FileContent): Promise<void>;
    delete(name: string): Promise<void>;
  };
  tools: Tools;
  ask(prompt: string): Promise<string>;
};

/** What an engine's `start` export gets. It resolves to the functions that calls can name. */
export interface EngineHost {
  files: EngineFiles;
  whittle: WhittleApi;
  /** Imports somebody's code: it may import "whittle", and its errors name their line. */
  importSource: (code: string) => Promise<Exports>;
  /** Imports one of `files`. */
  importLibrary: (name: string) => Promise<unknown>;
  /** Reaches the program's `serveEngine`. */
  askApp: (request: unknown) => Promise<unknown>;
  request: Ask;
}

export function createApi(rights: Rights, ask: Ask): WhittleApi {
  function secret(name: string): string {
    if (!rights.secrets.includes(name))
      throw new Error(
        `This tool may not read the secret ${name}. The module must name it in permissions.secrets, and the user must allow that.`,
      );
    const value = Object.hasOwn(rights.secretValues, name) ? rights.secretValues[name] : undefined;
    if (value === undefined)
      throw new Error(
        `The secret ${name} is not set. The user can add it under Settings → Secrets.`,
      );
    return value;
  }

  const storage: WhittleApi["storage"] = {
    async get(key) {
      const json = await ask({ op: "get", key: String(key) });
      return typeof json === "string" ? (JSON.parse(json) as unknown) : undefined;
    },
    async set(key, value) {
      const json = JSON.stringify(value) as string | undefined;
      if (json === undefined) return storage.delete(key);
      await ask({ op: "set", key: String(key), json });
    },
    async delete(key) {
      await ask({ op: "delete", key: String(key) });
    },
  };

  async function read(file: string | FileInfo, as = "text"): Promise<string | Bytes> {
    if (as !== "text" && as !== "bytes")
      throw new TypeError(`files.read() reads "text" or "bytes", not "${as}".`);
    const name = String((file as Partial<FileInfo> | undefined)?.name ?? (file as string));
    const bytes = new Uint8Array((await ask({ op: "read", name, as })) as ArrayBuffer);
    return as === "bytes" ? bytes : new TextDecoder().decode(bytes);
  }
  const files = {
    list: () => ask({ op: "list" }),
    read,
    async write(name, content) {
      if (!rights.files)
        throw new Error(
          "files.write() needs permissions.files, allowed. Any tool can return file(name, content).",
        );
      await writeFile(ask, String(name), content);
    },
    delete: async (name) => void (await ask({ op: "remove", name: String(name) })),
  } as WhittleApi["files"];

  const { markdown, table, chart, image, html, file } = wrappers;
  return {
    ...{ secret, storage, files, markdown, table, chart, image, html, file },
    tools: toolsObject((name, args) => callTool(ask, name, args)),
    ask: async (prompt) => String(await ask({ op: "ask", prompt: String(prompt) })),
  };
}

export async function callTool(ask: Ask, name: string, args: unknown = {}): Promise<unknown> {
  if (!isObject(args)) throw new TypeError(`tools.${name}() takes one object of named arguments.`);
  return JSON.parse(String(await ask({ op: "call", name, json: JSON.stringify(args) })));
}

/** An object that has a function under every name, save those that JavaScript itself looks for. */
function toolsObject(call: CallTool): Tools {
  return new Proxy<Tools>(
    {},
    {
      get: (_, name) =>
        typeof name === "symbol" || name === "then" || name === "toJSON"
          ? undefined
          : (args?: unknown) => call(name, args),
    },
  );
}
