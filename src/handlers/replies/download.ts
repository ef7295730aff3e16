import { type Failure, LIMITS, phrase } from "../../domain";
import {
  type Bytes,
  chunksOf,
  fail,
  fetchService,
  formatBytes,
  ok,
  OverLimitError,
  type Result,
  watchSilence,
} from "../../lib";

/** A response whose body is held to the limits on size and silence. */
export interface Download {
  /** Where the redirects ended. */
  url: URL;
  status: number;
  headers: Headers;
  /** Throws `CutOffError`. Read it, or call `discard`. */
  body: AsyncIterable<Bytes>;
  discard(): void;
}

/** A body that could not be read to its end. */
export class CutOffError extends Error {
  override name = "CutOffError";
  readonly failure: Failure;
  constructor(failure: Failure) {
    super("The body broke off");
    this.failure = failure;
  }
}

interface DownloadOptions {
  /** Whom failures name, where the URL is only the way there. */
  host?: string;
  silenceMs?: number;
}

/** The error is undefined when the browser refused or lost the request, since it does not say why. */
export async function download(
  url: URL,
  init: RequestInit & { signal: AbortSignal },
  { host = url.host, silenceMs = LIMITS.handlerSilenceMs }: DownloadOptions = {},
): Promise<Result<Download, Failure | undefined>> {
  const silence = watchSilence(silenceMs);
  const finished = new AbortController();
  const signal = AbortSignal.any([init.signal, silence.signal, finished.signal]);
  const discard = (): void => {
    silence.end();
    finished.abort();
  };
  const silent: Failure = {
    kind: "limit",
    message: phrase("handler.silent", { host, seconds: silenceMs / 1000 }),
  };
  const tooLarge: Failure = {
    kind: "limit",
    message: phrase("handler.too-large", { limit: formatBytes(LIMITS.handlerResponseBytes) }),
  };

  let response: Response;
  try {
    response = await fetchService(url, { ...init, cache: "no-store", signal });
    silence.heard();
  } catch {
    discard();
    return fail(silence.signal.aborted ? silent : undefined);
  }
  if (Number(response.headers.get("content-length")) > LIMITS.handlerResponseBytes) {
    discard();
    return fail(tooLarge);
  }

  async function* body(): AsyncGenerator<Bytes> {
    try {
      for await (const chunk of chunksOf(response.body, LIMITS.handlerResponseBytes)) {
        silence.heard();
        yield chunk;
      }
    } catch (error) {
      if (error instanceof OverLimitError) throw new CutOffError(tooLarge);
      const message = phrase("handler.broke-off", { host });
      throw new CutOffError(silence.signal.aborted ? silent : { kind: "handler", message });
    } finally {
      discard();
    }
  }

  const { status, headers } = response;
  return ok({
    url: response.url ? new URL(response.url) : url,
    status,
    headers,
    body: body(),
    discard,
  });
}

export async function wholeBody(body: AsyncIterable<Bytes>): Promise<Blob> {
  const chunks: Bytes[] = [];
  for await (const chunk of body) chunks.push(chunk);
  return new Blob(chunks);
}
