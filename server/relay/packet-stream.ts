import { Duplex } from "node:stream";
import type { WebSocket } from "ws";

/** A reader that falls this far behind is cut off, so that it holds up nobody and fills no memory. */
const MOST_UNSENT_BYTES = 8 * 1024 * 1024;
const MOST_LENGTH_BYTES = 4;

/**
 * Says of each next chunk of an MQTT stream whether all packets so far are within the limit. A packet
 * can span any number of WebSocket messages, so its stated length is read, before its body is held.
 */
function watchPacketSizes(limitBytes: number): (chunk: Buffer) => boolean {
  /** `place` is -1 at a packet's type, and then counts the bytes of its length. */
  let [place, length, toSkip] = [-1, 0, 0];
  return (chunk) => {
    let at = toSkip;
    while (at < chunk.length) {
      const byte = chunk.readUInt8(at++);
      if (place >= 0) length += (byte & 0x7f) * 128 ** place;
      if (length > limitBytes || ++place > MOST_LENGTH_BYTES) return false;
      if (place === 0 || byte & 0x80) continue;
      at += length;
      [place, length] = [-1, 0];
    }
    toSkip = at - chunk.length;
    return true;
  };
}

/** The socket as the byte stream that the broker reads and writes. */
export function packetStream(socket: WebSocket, packetBytes: number): Duplex {
  const isWithinLimit = watchPacketSizes(packetBytes);
  const stream = new Duplex({
    read: () => socket.resume(),
    // The broker writes a packet in several pieces, which go as one message.
    writev(pieces, done) {
      if (socket.bufferedAmount > MOST_UNSENT_BYTES) socket.terminate();
      else socket.send(Buffer.concat(pieces.map(({ chunk }) => chunk as Buffer)));
      done();
    },
    destroy(_, done) {
      socket.terminate();
      done(null);
    },
  });
  socket.on("message", (data: Buffer) => {
    if (stream.destroyed) return;
    if (!isWithinLimit(data)) stream.destroy();
    else if (!stream.push(data)) socket.pause();
  });
  socket.on("error", () => stream.destroy());
  socket.on("close", () => stream.destroy());
  return stream;
}
