export type { Person, Receipt, Room, RoomView } from "./contract";
export { type Invitation, isRelayAddress, readInvitation } from "./link";
export type { Mode } from "./protocol/events";
export type { Parting } from "./protocol/seat";
export { chooseRelay, ownRelay } from "./relay-choice";
export { dial } from "./relay-line";
export { createRooms, liveName, type Rooms, type Seated } from "./rooms";
