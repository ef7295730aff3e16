import type { IncomingMessage, Server } from "node:http";
import type { Duplex } from "node:stream";
import type { AccessGuard } from "../access";
import { answersTo, isExposed, isForwarded, type Reach } from "../hosts";
import { createRelay, type Relay } from "./relay";

/** Takes WebSockets at `/relay`, from guests as well as users. Returns the function that ends them. */
export function serveRelay(
  server: Server,
  reach: Reach,
  guard: AccessGuard | undefined,
): () => Promise<void> {
  let relay: Promise<Relay> | undefined;

  async function isUser(request: IncomingMessage): Promise<boolean> {
    if (guard) return (await guard(request, new URL("http://localhost/relay"))) === undefined;
    // A browser lets a page of any site open a WebSocket to localhost.
    const { origin, host } = request.headers;
    const isOwnPage = origin === undefined || origin === `http://${host}`;
    return isOwnPage && !isExposed(reach) && !isForwarded(request.headers);
  }

  server.on("upgrade", (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    const { method, url, headers } = request;
    const isForRelay =
      method === "GET" && url === "/relay" && headers.upgrade?.toLowerCase() === "websocket";
    if (!isForRelay || !answersTo(headers.host, reach))
      return declineUpgrade(server, request, socket, head);
    socket.on("error", () => socket.destroy());
    Promise.all([(relay ??= createRelay()), isUser(request)])
      .then(([started, mayOpen]) => started.upgrade(request, socket, head, mayOpen))
      .catch((error: unknown) => {
        console.error(error);
        socket.destroy();
      });
  });
  return async () => (await relay)?.close();
}

/**
 * Node hands over every request that offers an upgrade, such as the `h2c` of Java's client. It goes
 * back to the server without the offer, and is answered like any other.
 */
function declineUpgrade(
  server: Server,
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
): void {
  const { method = "", url = "", httpVersion, rawHeaders } = request;
  const lines = rawHeaders.flatMap((name, at) =>
    at % 2 === 0 && name.toLowerCase() !== "upgrade"
      ? `${name}: ${rawHeaders[at + 1] ?? ""}\r\n`
      : [],
  );
  socket.unshift(
    Buffer.concat([
      Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join("")}\r\n`, "latin1"),
      head,
    ]),
  );
  server.emit("connection", socket);
}
