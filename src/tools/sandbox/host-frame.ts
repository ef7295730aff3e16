/** What the host page, public/sandbox.html, opens in its sandboxed frame. */
export interface HostedPage {
  title: string;
  policy: string;
  html: string;
  /** Posted to the page, with the ports, once it has loaded. */
  payload?: unknown;
  ports: MessagePort[];
  /** An MCP App. It may use forms, and its messages to and from its parent pass through the one port. */
  isApp?: boolean;
}

const NO_HOST =
  "The sandbox could not start, because sandbox.html did not load. Check the connection. " +
  "If you host this app, serve that file and let the app frame it.";

/** A frame for the caller to attach. Removing it stops all that runs in it. */
export function createHostFrame(
  baseUrl: URL,
  { ports, ...page }: HostedPage,
  onFailure: (reason: string) => void,
): HTMLIFrameElement {
  const frame = document.createElement("iframe");
  frame.title = page.title;
  frame.src = new URL("sandbox.html", baseUrl).href;
  frame.onload = () => {
    frame.onload = null;
    // Not a tail call: WebKit would lose the message's source, and the host would ignore it.
    if (frame.contentDocument?.querySelector("[data-sandbox-host]"))
      frame.contentWindow?.postMessage(page, location.origin, ports);
    else onFailure(NO_HOST);
  };
  return frame;
}
