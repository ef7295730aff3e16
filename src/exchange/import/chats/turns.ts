import type { SourceMessage, SourcePart } from "../source-chat";

/** A message as it is stored: an answer has all its steps, and the key of the last. */
export interface Turn extends SourceMessage {
  /** The keys of the steps before that. */
  earlierKeys?: string[];
}

export interface Turns {
  /** Parents come before their children. */
  turns: Turn[];
  /** The key of the turn that shows the source's current message. */
  current: string | undefined;
}

interface Visit {
  message: SourceMessage;
  parent: string | undefined;
  /** The steps of the answer so far. */
  begun: Turn | undefined;
}

/**
 * Leaves out empty messages, and joins the steps of an answer into one message. Where an answer
 * branches midway, each branch gets the steps that they share.
 */
export function toTurns(messages: readonly SourceMessage[], currentKey?: string): Turns {
  const byKey = new Map(messages.map((message) => [message.key, withoutBlanks(message)]));
  const { children, nearest } = visibleTree(byKey);
  const turns: Turn[] = [];
  const shown = new Set<string>();

  const stack: Visit[] = [];
  const visit = (below: SourceMessage[], parent?: string, begun?: Turn): void => {
    for (const message of below.toReversed()) stack.push({ message, parent, begun });
  };
  visit(children.get(undefined) ?? []);
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { message, parent, begun } = next;
    const turn = { ...joined(begun, message), parent };
    const below = children.get(message.key) ?? [];
    const continuing = message.step ? below.filter(({ role }) => role === "assistant") : [];
    const replies = message.step ? below.filter(({ role }) => role !== "assistant") : below;
    if (continuing.length === 0 || replies.length > 0) {
      turns.push(turn);
      shown.add(message.key);
    }
    visit(continuing, parent, turn);
    visit(replies, message.key);
  }

  let current = currentKey === undefined ? undefined : nearest.get(currentKey);
  while (current !== undefined && !shown.has(current)) current = children.get(current)?.at(-1)?.key;
  return { turns, current };
}

function joined(begun: Turn | undefined, step: SourceMessage): Turn {
  if (!begun) return step;
  return {
    ...step,
    earlierKeys: [...(begun.earlierKeys ?? []), begun.key],
    parts: begun.parts.concat(step.parts),
    atMs: begun.atMs ?? step.atMs,
    model: step.model ?? begun.model,
  };
}

function withoutBlanks(message: SourceMessage): SourceMessage {
  const blank = (part: SourcePart): boolean =>
    (part.type === "text" || (part.type === "reasoning" && !part.step)) && part.text.trim() === "";
  return { ...message, parts: message.parts.filter((part) => !blank(part)) };
}

/** The children of each message that has content, and for every key the nearest such message at or above it. */
function visibleTree(byKey: ReadonlyMap<string, SourceMessage>): {
  children: Map<string | undefined, SourceMessage[]>;
  nearest: Map<string, string | undefined>;
} {
  const children = new Map<string | undefined, SourceMessage[]>();
  const nearest = new Map<string, string | undefined>();
  for (const start of byKey.values()) {
    // Up to the first message that is placed already, then back down. A cycle ends the climb too.
    const unplaced = new Set<SourceMessage>();
    let above: SourceMessage | undefined = start;
    while (above && !nearest.has(above.key) && !unplaced.has(above)) {
      unplaced.add(above);
      above = above.parent === undefined ? undefined : byKey.get(above.parent);
    }
    let parent = above && nearest.get(above.key);
    for (const message of [...unplaced].reverse()) {
      if (message.parts.length > 0 || message.error !== undefined) {
        const siblings = children.get(parent);
        if (siblings) siblings.push(message);
        else children.set(parent, [message]);
        parent = message.key;
      }
      nearest.set(message.key, parent);
    }
  }
  return { children, nearest };
}
