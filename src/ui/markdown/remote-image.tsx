import { ExternalLink, Image } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { LIMITS } from "../../domain";
import { Button } from "../kit/controls/button";
import styles from "./markdown.module.css";

type State = "waiting" | "loading" | "failed" | { url: string };

const TIMEOUT_MS = 30_000;

/** A `data:` URL, since a `blob:` URL of an SVG would run its scripts as the app if opened in a tab. */
async function fetchImage(src: string, signal: AbortSignal): Promise<string> {
  const response = await fetch(src, {
    cache: "no-store",
    credentials: "omit",
    referrerPolicy: "no-referrer",
    signal,
  });
  if (!response.ok || !response.body) throw new Error(`The server answered ${response.status}`);
  let bytes = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      bytes += chunk.length;
      if (bytes > LIMITS.handlerResponseBytes) throw new Error("The image is too large");
      output.enqueue(chunk);
    },
  });
  const blob = await new Response(response.body.pipeThrough(limit), response).blob();
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(typeof reader.result === "string" ? reader.result : "data:,");
    reader.readAsDataURL(blob);
  });
}

/** An image's address can carry a chat's content to its server, so nothing is fetched until a click. */
export function RemoteImage({ src, alt }: { src: string; alt: string }): ReactNode {
  const [state, setState] = useState<State>("waiting");
  useEffect(() => {
    if (state !== "loading") return;
    const leaving = new AbortController();
    fetchImage(src, AbortSignal.any([leaving.signal, AbortSignal.timeout(TIMEOUT_MS)])).then(
      (url) => setState({ url }),
      () => leaving.signal.aborted || setState("failed"),
    );
    return () => leaving.abort();
  }, [state, src]);

  const host = URL.canParse(src) ? new URL(src).host : src;
  if (typeof state === "object")
    return <img src={state.url} alt={alt} onError={() => setState("failed")} />;
  if (state === "failed")
    return (
      <span role="status" className={styles.imageFailure}>
        {host} did not give this page an image.{" "}
        <a href={src} target="_blank" rel="noopener noreferrer">
          Open {alt ? `“${alt}”` : "it"} in a new tab <ExternalLink aria-hidden />
        </a>
      </span>
    );
  return (
    <Button
      icon={Image}
      title={src}
      className={styles.imageButton}
      aria-busy={state === "loading"}
      onClick={(event) => {
        // The image may be the label of a link.
        event.preventDefault();
        setState("loading");
      }}
    >
      <span className="truncate">
        {state === "loading" ? "Loading" : "Load"} image from {host}
        {alt && `: ${alt}`}
      </span>
    </Button>
  );
}
