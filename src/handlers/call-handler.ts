import { type Failure, firstWebAddress, phrase, PROXY_URL } from "../domain";
import type { Vault } from "../store";
import type { HandlerEvent } from "./contract";
import type { Handler } from "./handler";
import { openPage, type PageContext } from "./open-page";
import { download } from "./replies/download";
import { readReply } from "./replies/read-reply";
import { requestFor } from "./request";
import { fillEnv, hideSecrets, readSecrets } from "./secrets";
import { unreachableHandler } from "./unreachable";

interface CallContext {
  baseUrl: URL;
  vault: Vault;
  signal: AbortSignal;
  readElsewhere?: PageContext["readElsewhere"];
}

/** Most servers refuse a longer request line. */
const LONG_URL_CHARS = 8000;

const failed = (failure: Failure): HandlerEvent => ({ type: "failed", failure });

/** Sends the message to the handler, and reports its reply. Ends quietly on abort. */
export async function* callHandler(
  handler: Handler,
  message: string,
  context: CallContext,
): AsyncGenerator<HandlerEvent, void, void> {
  const events =
    handler.url === PROXY_URL ? importPage(message, context) : ask(handler, message, context);
  for await (const event of events) {
    if (context.signal.aborted) return;
    yield event;
  }
}

async function* importPage(
  message: string,
  { baseUrl, signal, readElsewhere }: CallContext,
): AsyncGenerator<HandlerEvent, void, void> {
  const target = firstWebAddress(message);
  if (!target) {
    const fix = phrase("page.write-address");
    return yield failed({ kind: "handler", message: phrase("page.no-address"), fix });
  }
  const page = await openPage(target, { baseUrl, signal, message, readElsewhere });
  if (page.ok) yield* readReply(page.value, { baseUrl, signal, wholePage: true });
  else yield failed(page.error);
}

async function* ask(
  handler: Handler,
  message: string,
  { baseUrl, vault, signal }: CallContext,
): AsyncGenerator<HandlerEvent, void, void> {
  const sendsEnv = handler.form === "whittle" && handler.method === "POST";
  const secrets = await readSecrets(sendsEnv ? handler : { ...handler, env: [] }, vault);
  if (!secrets.ok) return yield failed(secrets.error);
  const { url, method, body } = requestFor(
    handler,
    message,
    fillEnv(handler, secrets.value),
    baseUrl,
  );
  const headers = body === undefined ? undefined : { "content-type": "application/json" };

  const explained = (failure: Failure): HandlerEvent => {
    const detail = failure.detail && hideSecrets(failure.detail, secrets.value);
    const tooLong = url.href.length > LONG_URL_CHARS && failure.kind === "handler";
    const fix = tooLong ? phrase("handler.use-post") : failure.fix;
    return failed({ ...failure, detail, fix });
  };

  const reply = await download(url, { method, headers, body, signal });
  if (!reply.ok) {
    if (signal.aborted) return;
    return yield explained(reply.error ?? (await unreachableHandler(url, baseUrl, signal)));
  }
  for await (const event of readReply(reply.value, { baseUrl, signal, wholePage: false }))
    yield event.type === "failed" ? explained(event.failure) : event;
}
