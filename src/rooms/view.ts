import type { Receipt, RoomView } from "./contract";
import { copyIdOf } from "./guest";
import { linkTo } from "./link";
import { cleanName } from "./protocol/events";
import type { RoomParts } from "./room";

/** What the screens show of a room. */
export function viewOf(
  { chatId, journal, log, session }: RoomParts,
  state: Pick<RoomView, "line" | "problem">,
): RoomView {
  const seat = journal.seat();
  const { roomId, identity, marks, parting, relay } = seat;
  const present = session.present();
  const localId = (id: string): string =>
    identity.id === roomId ? id : (copyIdOf(chatId, log, id) ?? "");
  const receiptAt = (count: number): Receipt =>
    (["read", "delivered", "sent"] as const).find((mark) => marks[mark] >= count) ?? "stored";

  const receipts: RoomView["receipts"] = {};
  const unfinished: string[] = [];
  for (const [id, known] of log.messages) {
    if (known.origin.author === identity.id) receipts[localId(id)] = receiptAt(known.origin.count);
    if (known.unfinished) unfinished.push(localId(id));
  }
  const waiting = log
    .postsAfter((author) => log.placed(author))
    .flatMap(({ id, member, seq, text, at }): RoomView["waiting"] => {
      if (member.id !== identity.id) {
        const counts = log.isMember(member.id) && log.roster?.mode !== "watch";
        return counts ? [{ id, author: cleanName(member.name), text, at }] : [];
      }
      receipts[id] = receiptAt(seq + 1);
      return [{ id, author: undefined, text, at }];
    });

  return {
    ...state,
    ...{ parting, relay, waiting, receipts, unfinished },
    link: linkTo({ ...seat, key: seat.keys[0] }),
    mode: log.isMember(identity.id) ? log.roster?.mode : undefined,
    people: log.members().map(({ id, name }) => ({
      id,
      name: cleanName(name),
      isHost: id === roomId,
      isSelf: id === identity.id,
      isPresent: id === identity.id ? state.line === "online" : present.has(id),
      isTyping: present.get(id)?.typing === true,
    })),
    entries: Object.values(log.counts()).reduce((sum, count) => sum + count, 0),
  };
}
