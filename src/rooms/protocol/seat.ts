import type { JsonObject } from "../../lib";
import type { Counts, LogEntry, Rekey } from "./frames";
import type { Identity } from "./identity";

/** Why a guest is no longer in the room. `expired` is a link whose key has been replaced. */
export type Parting = "ended" | "removed" | "expired" | "full";

/** All that a device keeps of its place in a room, besides the log. */
export interface Seat {
  roomId: string;
  name: string;
  identity: Identity;
  /** The host's public key, once it has been heard. */
  hostKey?: string;
  /** The room's key, followed by those that it replaced. */
  keys: [string, ...string[]];
  rekey?: Rekey;
  /** How many of this device's own entries the relay took, someone else has, and someone else has seen. */
  marks: { sent: number; delivered: number; read: number };
  /** The entries that the user has had on screen. */
  read: Counts;
  parting?: Parting;

  /** The copy of the app that the link points at, and the relay's address. */
  base: string;
  relay: string;
  /** For the host: what guests get of a message. */
  choices?: JsonObject;
  /** For a guest: how many of the host's entries have gone into the copy of the chat. */
  copied: number;
}

/** Where a seat and its log are kept. A change counts once it has been stored. */
export interface Journal {
  seat(): Seat;
  save(change: Partial<Seat>): Promise<void>;
  /** Rejects if one of them is stored already, so that no number is ever signed for two texts. */
  append(entries: readonly LogEntry[]): Promise<void>;
}

export function newSeat(
  fields: Pick<Seat, "roomId" | "name" | "identity" | "keys" | "base" | "relay"> & Partial<Seat>,
): Seat {
  return { marks: { sent: 0, delivered: 0, read: 0 }, read: {}, copied: 0, ...fields };
}
