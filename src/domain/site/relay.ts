/** What `GET /relay` answers on a site whose server has a relay. */
export interface RelayOffer {
  /** Whether this visitor may open a room on it. */
  mayOpenRooms: boolean;
}

export function roomTopic(roomId: string): string {
  return `whittle/${roomId}`;
}

export function isRoomTopic(topic: string): boolean {
  return /^whittle\/[\w-]{22}$/.test(topic);
}
