import { createHash } from "node:crypto";
import { loopbackServer } from "./loopback";

/** As Hugging Face lists a file: a large one with its SHA-256, and a small one as Git knows it. */
function entryOf(path, bytes) {
  const size = bytes.length;
  const hash = (kind, head = "") => createHash(kind).update(head).update(bytes).digest("hex");
  return /\.(gguf|onnx)$/.test(path)
    ? { type: "file", path, size, oid: "0".repeat(40), lfs: { oid: hash("sha256"), size } }
    : { type: "file", path, size, oid: hash("sha1", `blob ${size}\0`) };
}

/**
 * A hub on loopback with these `files`, by `OWNER/NAME/PATH`. Without `lists` it is a plain folder.
 * A function pushed to `faults` sends the body of the next download, in place of `response.end`.
 */
export async function modelHub(files, { lists = true } = {}) {
  const faults = [];
  const server = await loopbackServer(({ url, method, headers }, response) => {
    const listed = /^\/api\/models\/(.+)\/tree\/main/.exec(url)?.[1];
    const entries = Object.entries(lists ? files : {})
      .filter(([path]) => path.startsWith(`${listed}/`))
      .map(([path, bytes]) => entryOf(path.slice(listed.length + 1), bytes));
    if (entries.length > 0) return response.end(JSON.stringify(entries));
    const bytes = files[url.slice(1).replace("/resolve/main", "")];
    if (!bytes) return response.writeHead(404).end();
    const from = Number(/bytes=(\d+)-/.exec(headers.range ?? "")?.[1] ?? 0);
    response.writeHead(from > 0 ? 206 : 200, { "content-length": bytes.length - from });
    const send = (method === "GET" && faults.shift()) || ((rest) => response.end(rest));
    send(bytes.subarray(from), response);
  });
  return { ...server, faults };
}
