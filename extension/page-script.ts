// Runs in the user's Whittle, apart from its code. It hands over clips, and carries requests to the worker.
import { type Bytes, base64Of, EXTENSION, fromBase64, isObject, writeToPort } from "../src/lib";
import type { Clip, Piece, ToWorker, Welcome, Wish } from "./messages";
import { readSettings } from "./settings";

const CHUNK_BYTES = 1024 * 1024;
/** The browser ends a worker that has heard nothing for 30 seconds, even while it waits for a model. */
const STAY_MS = 20_000;

async function announce(): Promise<void> {
  const { address, origins } = await readSettings();
  const isOurs = address !== "" && location.href.startsWith(address);
  document.documentElement.setAttribute(EXTENSION.attribute, isOurs ? origins.join(" ") : "");
}

/** The inbox is where the app looks for what other apps shared, so a clip waits there through a sign-in. */
async function deliver(address: string, { file, ...fields }: Clip): Promise<void> {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  if (file) form.set("files", new File([fromBase64(file.base64)], file.name, { type: file.type }));
  const inbox = await caches.open(EXTENSION.inbox);
  await inbox.put(`${address}inbox/${crypto.randomUUID()}`, new Response(form));
  dispatchEvent(new Event(EXTENSION.inbox));
}

async function greet(): Promise<void> {
  const welcome = await chrome.runtime.sendMessage<ToWorker, Welcome>({ type: "hello" });
  if (welcome) for (const clip of welcome.clips) await deliver(welcome.address, clip);
}

async function* fetchInWorker(packed: Blob, cancelled: AbortSignal): AsyncGenerator<Bytes> {
  const port = chrome.runtime.connect();
  const wish = (what: Wish): void => port.postMessage(what);
  const timer = setInterval(wish, STAY_MS, "stay");
  let hear: (piece: Piece) => void = () => undefined;
  port.onMessage.addListener((piece: Piece) => hear(piece));
  port.onDisconnect.addListener(() => hear({ error: "The extension was stopped." }));
  // This also comes once the response has ended or failed.
  cancelled.addEventListener("abort", () => {
    clearInterval(timer);
    port.disconnect();
  });

  for (let at = 0; at < packed.size; at += CHUNK_BYTES)
    wish({ chunk: await base64Of(packed.slice(at, at + CHUNK_BYTES)) });
  for (;;) {
    const { chunk, error } = await new Promise<Piece>((resolve) => {
      hear = resolve;
      wish("next");
    });
    if (error !== undefined) throw new Error(error);
    if (chunk === undefined) return;
    yield fromBase64(chunk);
  }
}

addEventListener("message", ({ source, data, ports: [port] }: MessageEvent<unknown>) => {
  // A tool's sandbox can post to this window too.
  if (source !== window || !port || !isObject(data) || data.type !== EXTENSION.request) return;
  const { packed } = data;
  if (packed instanceof Blob)
    void writeToPort(port, (cancelled) => fetchInWorker(packed, cancelled));
});
chrome.storage.local.onChanged.addListener(() => void announce());
void announce();
void greet();
