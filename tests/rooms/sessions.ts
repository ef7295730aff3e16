import { newIdentity, newRoomKey } from "../../src/rooms/protocol/identity";
import { RoomLog } from "../../src/rooms/protocol/log";
import { newSeat } from "../../src/rooms/protocol/seat";
import { createSession } from "../../src/rooms/protocol/session";

/** One person's side of the protocol, with its journal in memory. `stored` is each entry in the order of arrival. */
export function person(identity, roomId, key, { now = Date.now, onStored } = {}) {
  let seat = newSeat({ roomId, identity, name: identity.id, keys: [key], base: "", relay: "" });
  const [stored, heard, errors] = [[], [], []];
  const journal = {
    seat: () => seat,
    save: async (change) => void (seat = { ...seat, ...change }),
    async append(entries) {
      stored.push(...entries);
      onStored?.(entries);
    },
  };
  const log = new RoomLog(roomId, []);
  const session = createSession({
    journal,
    log,
    now,
    onChange() {},
    onFrame: (_, body) => body.type === "here" || heard.push(body),
    onError: (error) => errors.push(error),
  });
  return { id: identity.id, identity, journal, log, session, stored, heard, errors };
}

/** A host, who comes first, and guests whom the host has listed. None is connected. */
export async function people(count, options) {
  const identities = await Promise.all(Array.from({ length: count }, newIdentity));
  // Keys cannot be seeded, and the order of the ids decides who sends what again.
  identities.sort((a, b) => (a.id < b.id ? -1 : 1));
  const key = newRoomKey();
  const all = identities.map((identity) => person(identity, identities[0].id, key, options));
  const members = identities.map(({ id, publicKey, exchangeKey }) => ({
    id,
    publicKey,
    exchangeKey,
    name: id,
  }));
  await all[0].session.write([{ type: "roster", mode: "write", members, ended: false }]);
  return all;
}

export const post = (text) => ({ text, at: 1, asks: false });
