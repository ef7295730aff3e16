import { createHash } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from "node:http";
import { extname, join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import { once } from "../src/lib";
import { type Reply, textReply } from "./reply";

const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".ico": "image/x-icon",
  ".jpg": "image/jpeg",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".ttf": "font/ttf",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
  ".webp": "image/webp",
  ".woff": "font/woff",
  ".woff2": "font/woff2",
  ".zip": "application/zip",
};
const ALREADY_COMPRESSED = /\.(jpg|png|webp|woff2?|zip|whl|gz)$/;
const SMALLEST_COMPRESSED_BYTES = 512;

/** Files in these folders have their version in their path. */
const IMMUTABLE = /^\/(assets|engines)\//;
const NEVER_STORED = ["/index.html", "/sw.js"];

/**
 * The only paths that reach the disk. It leaves out dot files, `..`, escapes, and the spellings by
 * which Windows would find a file under another name.
 */
const PLAIN_PATH = /^(\/[\w@+-]([\w@+.-]*[\w@+-])?)+$/;

const ENCODERS = {
  br: (bytes: Buffer) =>
    promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  gzip: (bytes: Buffer) => promisify(gzip)(bytes),
};
type Encoding = keyof typeof ENCODERS;

interface LoadedFile {
  path: string;
  bytes: Buffer;
  isolate: boolean;
  /** From the content, since npm gives every file of every version the same date. */
  etag: string;
  encoded: Record<Encoding, () => Promise<Buffer>>;
}

/**
 * It gives the app shared memory, and so threads. The older pair of headers, for the opener and the
 * embedder, would also bind every frame within the app.
 */
const ISOLATION = { "document-isolation-policy": "isolate-and-credentialless" };

/** Serves the built app. Each file is read and compressed once, and again when it changes. */
export function createStaticFiles(
  root: string,
  isolate = false,
): (path: string, headers: IncomingHttpHeaders) => Promise<Reply> {
  const loaded = new Map<string, { changedMs: number; file: () => Promise<LoadedFile> }>();

  async function find(path: string): Promise<LoadedFile | undefined> {
    // A config.json in the folder is offered only by the route that guards its keys.
    if (!PLAIN_PATH.test(path) || path.toLowerCase() === "/config.json") return undefined;
    const stats = await stat(join(root, path)).catch(() => undefined);
    if (!stats?.isFile()) return undefined;
    const key = `${stats.ino} ${path.toLowerCase()}`;
    if (loaded.get(key)?.changedMs !== stats.ctimeMs)
      loaded.set(key, { changedMs: stats.ctimeMs, file: once(() => load(root, path, isolate)) });
    return loaded.get(key)?.file();
  }

  return async (path, headers) => {
    const file =
      (await find(path)) ?? (isRoute(path, headers) ? await find("/index.html") : undefined);
    return file ? fileReply(file, headers) : textReply(404, "There is no such file.");
  };
}

/** A route may end in a dot and letters, as a tool's name can, so a browser's own word counts too. */
function isRoute(path: string, { accept = "" }: IncomingHttpHeaders): boolean {
  return !IMMUTABLE.test(path) && (accept.includes("text/html") || extname(path) === "");
}

/** Browsers and the offline copy keep a page with its headers, so to both, an isolated app is another build. */
async function load(root: string, path: string, isolate: boolean): Promise<LoadedFile> {
  const mark = isolate ? "isolated-" : "";
  const read = await readFile(join(root, path));
  const bytes =
    path === "/sw.js" ? Buffer.from(read.toString().replace('"version":"', `$&${mark}`)) : read;
  return {
    path,
    bytes,
    isolate,
    etag: `W/"${mark}${createHash("sha1").update(bytes).digest("base64url")}"`,
    encoded: { br: once(() => ENCODERS.br(bytes)), gzip: once(() => ENCODERS.gzip(bytes)) },
  };
}

async function fileReply(file: LoadedFile, request: IncomingHttpHeaders): Promise<Reply> {
  const { path, bytes, etag } = file;
  const headers: OutgoingHttpHeaders = {
    "content-type": TYPES[extname(path)] ?? "application/octet-stream",
    "cache-control": cacheControl(path),
    vary: "accept-encoding",
    etag,
    ...framingAndPolicy(file),
    ...(file.isolate && ISOLATION),
  };
  if (request["if-none-match"]?.includes(etag)) return { status: 304, headers, body: "" };

  const worthIt = bytes.length >= SMALLEST_COMPRESSED_BYTES && !ALREADY_COMPRESSED.test(path);
  const encoding = worthIt ? acceptedEncoding(request) : undefined;
  if (encoding) headers["content-encoding"] = encoding;
  return { status: 200, headers, body: encoding ? await file.encoded[encoding]() : bytes };
}

function cacheControl(path: string): string {
  if (IMMUTABLE.test(path)) return "max-age=31536000, immutable";
  return NEVER_STORED.includes(path) ? "no-store" : "no-cache";
}

/**
 * The page's header repeats the policy in its own meta tag, so the two cannot disagree. No other
 * file gets one: the sandbox's host page adds each tool's own, and a worker would be bound by it.
 */
function framingAndPolicy({ path, bytes }: LoadedFile): OutgoingHttpHeaders {
  if (path !== "/index.html") return { "x-frame-options": "SAMEORIGIN" };
  const own = /http-equiv="Content-Security-Policy"\s+content="([^"]+)"/.exec(bytes.toString());
  const directives = [own?.[1], "frame-ancestors 'none'"].filter(Boolean);
  return { "content-security-policy": directives.join("; ") };
}

function acceptedEncoding(request: IncomingHttpHeaders): Encoding | undefined {
  const accepted = String(request["accept-encoding"])
    .split(",")
    .filter((entry) => !/;\s*q=0(\.0*)?\s*$/.test(entry))
    .map((entry) => entry.split(";")[0]?.trim());
  return (["br", "gzip"] as const).find((encoding) => accepted.includes(encoding));
}
