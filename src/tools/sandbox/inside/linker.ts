import { parse } from "es-module-lexer/js";

/** The globals through which linked code reaches the API, and makes its dynamic imports. */
const API = "__whittle";
const IMPORT = "__import";

export type Exports = Record<string, unknown>;

interface Linker {
  /** Gives the function that imports a tool's code, once `api` stands behind "whittle", and the text `zod` behind "zod". */
  link(
    api: object,
    demand: (url: string) => void,
    zod?: string,
  ): (code: string) => Promise<Exports>;
  /** The line of the latest imported code that the error came through. */
  lineOf(error: unknown): number | undefined;
  /** Names the API's module as the tool's author knows it. */
  tidy(message: string): string;
}

function urlOf(code: string | ArrayBuffer): string {
  return URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
}

function importUrl(url: string): Promise<Exports> {
  return import(/* @vite-ignore */ url) as Promise<Exports>;
}

function importOnce(blobUrl: string): Promise<Exports> {
  return importUrl(blobUrl).finally(() => URL.revokeObjectURL(blobUrl));
}

export function importText(code: string | ArrayBuffer): Promise<Exports> {
  return importOnce(urlOf(code));
}

/** A worker has no import map, so imports are rewritten in the code, which keeps its lines. */
export function createLinker(): Linker {
  let apiUrl: string | undefined;
  let sourceUrl: string | undefined;
  return {
    link(api, demand, zod) {
      const zodUrl = zod && urlOf(zod);
      const ownUrl = (apiUrl = urlOf(`export const {${Object.keys(api).join()}} = ${API};`));
      function resolve(specifier: string): string {
        if (specifier === "whittle") return ownUrl;
        if (zodUrl && /^zod(\/v4)?$/.test(specifier)) return zodUrl;
        if (!/^(https?|blob):/i.test(specifier)) throw notImportable(specifier);
        demand(specifier);
        return specifier;
      }
      Object.defineProperties(globalThis, {
        [API]: { value: api },
        [IMPORT]: { value: async (specifier: string) => importUrl(resolve(String(specifier))) },
      });

      return async (code) => {
        const { linked, remote } = rewriteImports(code, resolve);
        sourceUrl = urlOf(linked);
        try {
          return await importOnce(sourceUrl);
        } catch (error) {
          const unfetched = error instanceof TypeError && /import|fetch/i.test(error.message);
          if (!unfetched || remote.length === 0 || error.stack?.includes(`${sourceUrl}:`))
            throw error;
          throw new Error(
            `Could not import ${remote.join(", ")}. It must be a JavaScript module, served with ` +
              "CORS, that imports only from allowed origins.",
            { cause: error },
          );
        }
      };
    },
    lineOf(error) {
      if (!(error instanceof Error) || !sourceUrl) return undefined;
      return Number.parseInt(error.stack?.split(`${sourceUrl}:`)[1] ?? "") || undefined;
    },
    tidy: (message) => (apiUrl ? message.replaceAll(apiUrl, "whittle") : message),
  };
}

function notImportable(specifier: string): Error {
  return new Error(
    `"${specifier}" cannot be imported: there are no packages or files here. A tool module can ` +
      'import "whittle", "zod", and URLs such as "https://esm.sh/NAME" from origins in permissions.network.',
  );
}

function rewriteImports(
  code: string,
  resolve: (specifier: string) => string,
): { linked: string; remote: string[] } {
  const edits: [start: number, end: number, text: string][] = [];
  const remote: string[] = [];
  for (const { d: parenthesis, n: specifier, s: start, e: end, ss: keyword } of parse(code)[0]) {
    if (parenthesis >= 0) edits.push([keyword, keyword + "import".length, IMPORT]);
    else if (specifier === undefined) continue;
    else if (resolve(specifier) === specifier) remote.push(specifier);
    else edits.push([start, end, resolve(specifier)]);
  }
  const linked = edits.reduceRight(
    (text, [start, end, inserted]) => text.slice(0, start) + inserted + text.slice(end),
    code,
  );
  return { linked, remote };
}
