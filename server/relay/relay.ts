import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { Aedes, type Client } from "aedes";
import { WebSocketServer } from "ws";
import { isRoomTopic, LIMITS } from "../../src/domain";
import { packetStream } from "./packet-stream";

const MOST_ROOMS = 1000;
const MOST_CONNECTIONS = 5000;
/** Twice the people, for connections that died unnoticed and for those who are told that it is full. */
const MOST_IN_ROOM = 2 * LIMITS.roomPeople;
/** How long guests can go on meeting after the last visit of whoever opened the room. */
const OPEN_MS = 24 * 60 * 60_000;
const JOIN_MS = 10_000;
/** What one connection may send in a minute. Past it the connection is cut. */
const BUDGET = { frames: 6000, bytes: 128 * 1024 * 1024 };
const MINUTE_MS = 60_000;
/** A frame with its topic and MQTT's own fields. */
const PACKET_BYTES = LIMITS.roomFrameBytes + 1024;

interface Visitor {
  mayOpen: boolean;
  topic?: string;
  spent: { frames: number; bytes: number; sinceMs: number };
}

export interface Relay {
  /** Takes over a request for a WebSocket. `mayOpen` is for one of the site's own users. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer, mayOpen: boolean): void;
  close(): Promise<void>;
}

/**
 * An MQTT broker that only passes frames on: no retained message, will or session is kept. A connection
 * has one room, which must be open: one of the site's users is in it, or lately was.
 */
export async function createRelay(): Promise<Relay> {
  const rooms = new Map<string, { visitors: Set<Visitor>; openUntilMs: number }>();
  const visitors = new WeakMap<Client, Visitor>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 4 * PACKET_BYTES });

  function enter(visitor: Visitor, topic: string): boolean {
    if (visitor.topic !== undefined || !isRoomTopic(topic)) return visitor.topic === topic;
    for (const [name, room] of rooms)
      if (room.openUntilMs < Date.now() && room.visitors.size === 0) rooms.delete(name);
    if (visitor.mayOpen && !rooms.has(topic) && rooms.size < MOST_ROOMS)
      rooms.set(topic, { visitors: new Set(), openUntilMs: 0 });
    const room = rooms.get(topic);
    // Guests cannot crowd the host out.
    if (!room || room.visitors.size >= MOST_IN_ROOM - (visitor.mayOpen ? 0 : 2)) return false;
    room.visitors.add(visitor);
    visitor.topic = topic;
    return true;
  }

  function mayPass(visitor: Visitor, bytes: number): boolean {
    const room = rooms.get(visitor.topic ?? "");
    if (room && visitor.mayOpen) room.openUntilMs = Date.now() + OPEN_MS;
    if (Date.now() - visitor.spent.sinceMs >= MINUTE_MS)
      visitor.spent = { frames: 0, bytes: 0, sinceMs: Date.now() };
    const { spent } = visitor;
    spent.bytes += bytes;
    const isOpen = (room?.openUntilMs ?? 0) > Date.now();
    return (
      isOpen &&
      ++spent.frames <= BUDGET.frames &&
      spent.bytes <= BUDGET.bytes &&
      bytes <= LIMITS.roomFrameBytes
    );
  }

  const broker = await Aedes.createBroker({
    connectTimeout: JOIN_MS,
    preConnect: (_, { clean, will }, done) =>
      clean && !will ? done(null, true) : done(new Error("Refused"), false),
    authorizeSubscribe(client, subscription, done) {
      const visitor = visitors.get(client);
      const isIn = visitor !== undefined && enter(visitor, subscription.topic);
      if (isIn) mayPass(visitor, 0);
      done(null, isIn ? { ...subscription, qos: 0 } : null);
    },
    authorizePublish(client, packet, done) {
      const visitor = client && visitors.get(client);
      const isPlain = !packet.retain && packet.qos < 2 && packet.topic === visitor?.topic;
      done(isPlain && mayPass(visitor, packet.payload.length) ? null : new Error("Refused"));
    },
  });

  return {
    upgrade(request, socket, head, mayOpen) {
      if (sockets.clients.size >= MOST_CONNECTIONS) return void socket.destroy();
      sockets.handleUpgrade(request, socket, head, (connection) => {
        const visitor: Visitor = { mayOpen, spent: { frames: 0, bytes: 0, sinceMs: Date.now() } };
        visitors.set(broker.handle(packetStream(connection, PACKET_BYTES), request), visitor);
        const loitering = setTimeout(() => visitor.topic ?? connection.terminate(), JOIN_MS);
        connection.once("close", () => {
          clearTimeout(loitering);
          rooms.get(visitor.topic ?? "")?.visitors.delete(visitor);
        });
      });
    },
    async close() {
      for (const connection of sockets.clients) connection.terminate();
      await new Promise<void>((resolve) => broker.close(resolve));
    },
  };
}
