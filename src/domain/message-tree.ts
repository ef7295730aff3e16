import type { Message } from "./tables/message";

type Node = Pick<Message, "id" | "parentId" | "createdAt" | "trashedAt">;

/**
 * The messages from the root down to `leafId`, oldest first, hidden ones included.
 * A missing parent or a cycle ends the walk, so a half-synced chat still opens.
 */
export function branchTo<T extends Node>(
  leafId: string | null,
  messages: ReadonlyMap<string, T>,
): T[] {
  const branch: T[] = [];
  let message = leafId === null ? undefined : messages.get(leafId);
  while (message && branch.length < messages.size) {
    branch.push(message);
    message = message.parentId === null ? undefined : messages.get(message.parentId);
  }
  return [...new Set(branch)].reverse();
}

export function byId<T extends { id: string }>(records: Iterable<T>): Map<string, T> {
  return new Map(Array.from(records, (record) => [record.id, record]));
}

export function oldestFirst(a: Node, b: Node): number {
  return a.createdAt - b.createdAt || (a.id < b.id ? -1 : 1);
}

/** Each parent's children, oldest first. Roots are under null. */
export function childrenByParent<T extends Node>(messages: Iterable<T>): Map<string | null, T[]> {
  const children = new Map<string | null, T[]>();
  for (const message of messages) {
    const siblings = children.get(message.parentId);
    if (siblings) siblings.push(message);
    else children.set(message.parentId, [message]);
  }
  for (const siblings of children.values()) siblings.sort(oldestFirst);
  return children;
}

/** Where a branch through `from` ends: at the newest visible message at or below it. */
export function latestBelow<T extends Node>(from: T, messages: Iterable<T>): T {
  const children = childrenByParent(messages);
  const below = new Set([from]);
  for (const message of below) for (const child of children.get(message.id) ?? []) below.add(child);

  // Children come after their parents here, so one backward pass finds the visible ends.
  const leadsOn = new Set<string | null>();
  let latest: T | undefined;
  for (const message of [...below].reverse()) {
    const visible = message.trashedAt === undefined;
    if (visible && !leadsOn.has(message.id) && (!latest || oldestFirst(latest, message) < 0))
      latest = message;
    if (visible || leadsOn.has(message.id)) leadsOn.add(message.parentId);
  }
  return latest ?? from;
}

/**
 * One chat's messages with their depths set, parents first. A message whose parent is missing, or
 * that closes a cycle, becomes a root, so none is lost.
 */
export function withDepths<T extends Node>(messages: readonly T[]): (T & { depth: number })[] {
  const known = byId(messages);
  const children = childrenByParent(known.values());
  const placed = new Map<string, T & { depth: number }>();
  const placeFrom = (root: T): void => {
    const queue = [{ ...root, parentId: null as string | null, depth: 0 }];
    for (const message of queue) {
      placed.set(message.id, message);
      for (const child of children.get(message.id) ?? [])
        if (!placed.has(child.id)) queue.push({ ...child, depth: message.depth + 1 });
    }
  };
  for (const message of known.values())
    if (message.parentId === null || !known.has(message.parentId)) placeFrom(message);
  for (const message of known.values()) if (!placed.has(message.id)) placeFrom(message);
  return [...placed.values()];
}
