import { createParser, type EventSourceMessage } from "eventsource-parser";
import { type Failure, phrase } from "../../domain";
import { type Bytes, callOnce } from "../../lib";
import type { HtmlText } from "../../lib/html";
import type { HandlerEvent } from "../contract";
import { bodyText, wholeText } from "./body-text";
import { CutOffError, type Download, wholeBody } from "./download";
import type { HtmlWorker } from "./html-worker";
import { fileName, mimeOf } from "./reply-type";

const DETAIL_CHARS = 4000;
const CONVERSION_MS = 60_000;

interface ReplyContext {
  baseUrl: URL;
  /** A site's page, whose menus and footers are left out, as opposed to a handler's own HTML. */
  wholePage: boolean;
  signal: AbortSignal;
}

const text = (piece: string): HandlerEvent => ({ type: "text", text: piece });
const failed = (failure: Failure): HandlerEvent => ({ type: "failed", failure });

/** Turns a response into Markdown or a file. Text is passed on as it arrives. */
export async function* readReply(
  reply: Download,
  context: ReplyContext,
): AsyncGenerator<HandlerEvent, void, void> {
  try {
    if (reply.status >= 300) return yield failed(await refusal(reply, context));
    let empty = true;
    for await (const event of contentOf(reply, context)) {
      empty = false;
      yield event;
    }
    if (empty) yield text(`*${reply.url.host} answered ${reply.status}, with no content.*`);
  } catch (error) {
    if (!(error instanceof CutOffError)) throw error;
    yield failed(error.failure);
  } finally {
    reply.discard();
  }
}

async function* contentOf(
  reply: Download,
  context: ReplyContext,
): AsyncGenerator<HandlerEvent, void, void> {
  const contentType = reply.headers.get("content-type")?.toLowerCase() ?? "";
  const { first, body } = await peek(reply.body);
  if (!first) return;
  const mime = mimeOf(contentType, first);

  if (mime === "text/event-stream") yield* eventData(bodyText(body, "charset=utf-8"));
  else if (/^text\/html$|xhtml/.test(mime))
    yield await page(await wholeText(await wholeBody(body), `${contentType} html`), reply, context);
  else if (/^application\/.*json$/.test(mime)) {
    // No line of JSON starts with a backtick, so none can close the fence.
    yield text("```json\n");
    for await (const piece of bodyText(body, contentType)) yield text(piece);
    yield text("\n```");
  } else if (mime.startsWith("text/"))
    for await (const piece of bodyText(body, contentType)) yield text(piece);
  else {
    const file = new File([await wholeBody(body)], fileName(reply, mime), { type: mime });
    yield { type: "file", file };
  }
}

async function peek(
  chunks: AsyncIterable<Bytes>,
): Promise<{ first?: Bytes; body: AsyncIterable<Bytes> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const start = await iterator.next();
  const first = start.done ? undefined : start.value;
  async function* body(): AsyncGenerator<Bytes> {
    if (first) yield first;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { first, body: body() };
}

/** The data of each event, joined with nothing between, as tokens are. */
async function* eventData(pieces: AsyncIterable<string>): AsyncGenerator<HandlerEvent, void, void> {
  const events: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (event) => events.push(event) });
  async function* closed(): AsyncGenerator<string> {
    yield* pieces;
    // The last event often lacks its blank line.
    yield "\n\n";
  }
  for await (const piece of closed()) {
    parser.feed(piece);
    for (const { event, data } of events.splice(0)) {
      if (data.trim() === "[DONE]") return;
      if (event === "error")
        return yield failed({
          kind: "handler",
          message: phrase("handler.reported-error"),
          detail: data,
        });
      if (data && event !== "ping") yield text(data);
    }
  }
}

async function page(html: string, { url }: Download, context: ReplyContext): Promise<HandlerEvent> {
  if (url.origin === context.baseUrl.origin && isAppShell(html))
    return failed({
      kind: "handler",
      message: phrase("handler.own-page", { origin: url.origin, path: url.pathname }),
      fix: phrase("network.check-address"),
    });
  const late = AbortSignal.timeout(CONVERSION_MS);
  const converted = await callOnce<HtmlWorker, HtmlText>(
    () => new Worker(new URL("./html-worker.ts", import.meta.url), { type: "module" }),
    AbortSignal.any([context.signal, late]),
    (worker) => worker.htmlToMarkdown(html, { url: url.href, article: context.wholePage }),
  ).catch((error: unknown) => {
    if (!late.aborted) throw error;
  });
  if (!converted)
    return failed({
      kind: "limit",
      message: phrase("page.too-slow", { host: url.host, seconds: CONVERSION_MS / 1000 }),
      fix: phrase("page.copy-text"),
    });
  if (converted.markdown) return text(converted.markdown);
  return failed({
    kind: "handler",
    message: phrase("page.no-text", { host: url.host }),
    fix: phrase("page.copy-text"),
  });
}

/** Whether this is the app's own index.html, which many hosts send for any path that they lack. */
function isAppShell(html: string): boolean {
  return html.includes("<title>Whittle</title>") && html.includes('<div id="root"></div>');
}

async function refusal(reply: Download, context: ReplyContext): Promise<Failure> {
  const { url, status, headers } = reply;
  const contentType = headers.get("content-type") ?? "";
  let detail = "";
  try {
    if (contentType.includes("html")) {
      const event = await page(
        await wholeText(await wholeBody(reply.body), contentType),
        reply,
        context,
      );
      if (event.type === "text") detail = event.text;
    } else
      for await (const piece of bodyText(reply.body, contentType))
        if ((detail += piece).length > DETAIL_CHARS) break;
  } catch (error) {
    // The status is the news, whatever became of the body.
    if (!(error instanceof CutOffError)) throw error;
  }
  if (detail.length > DETAIL_CHARS) detail = `${detail.slice(0, DETAIL_CHARS)}…`;
  const message = phrase("handler.status", { host: url.host, status });
  return { kind: "handler", message, status, detail: detail.trim() || undefined };
}
