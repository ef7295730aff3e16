import type { Chat } from "../../domain";
import { midnight } from "./days";

/** A line of a chat list: a group's heading, or a chat. */
export type Row = string | Chat;

/** The pinned chats, then the others under their dates. `chats` must be newest first. */
export function chatRows(chats: readonly Chat[], nowMs: number): Row[] {
  const pinned = chats.filter((chat) => chat.pinnedAt !== undefined);
  pinned.sort((a, b) => (b.pinnedAt ?? 0) - (a.pinnedAt ?? 0));
  const rows: Row[] = pinned.length > 0 ? ["Pinned", ...pinned] : [];
  let groupStartMs = Infinity;
  for (const chat of chats) {
    if (chat.pinnedAt !== undefined) continue;
    if (chat.activeAt < groupStartMs) {
      const [heading, startMs] = groupOf(chat.activeAt, nowMs);
      rows.push(heading);
      groupStartMs = startMs;
    }
    rows.push(chat);
  }
  return rows;
}

const RECENT_GROUPS = { Today: 0, Yesterday: 1, "Previous 7 days": 7, "Previous 30 days": 30 };

let months: Intl.DateTimeFormat | undefined;

function groupOf(timeMs: number, nowMs: number): [heading: string, startMs: number] {
  for (const [heading, daysAgo] of Object.entries(RECENT_GROUPS)) {
    const startMs = midnight(nowMs, -daysAgo);
    if (timeMs >= startMs) return [heading, startMs];
  }
  // Some exports carry no dates, which arrive as zero.
  if (timeMs <= 0) return ["Undated", -Infinity];
  const date = new Date(timeMs);
  months ??= new Intl.DateTimeFormat("en", { month: "long", year: "numeric" });
  return [months.format(date), Math.max(1, +new Date(date.getFullYear(), date.getMonth()))];
}
