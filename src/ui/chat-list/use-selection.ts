import { useMemo, useState } from "react";
import type { Chat } from "../../domain";

interface Selection {
  /** In the order of the list. A chat that has left the list is no longer selected. */
  chats: readonly Chat[];
  has: (chat: Chat) => boolean;
  set: (chats: readonly Chat[]) => void;
  clear: () => void;
  toggle: (chat: Chat) => void;
  /** Selects from the last toggled chat, or else from `start`, up to `end`. */
  extend: (end: Chat, start: Chat) => void;
}

interface State {
  ids: ReadonlySet<string>;
  /** Where ranges start, and what was selected before the present range. */
  anchor?: { id: string; ids: ReadonlySet<string> };
}

export function useSelection(order: readonly Chat[]): Selection {
  const [{ ids, anchor }, setState] = useState<State>({ ids: new Set() });
  const chats = useMemo(() => order.filter(({ id }) => ids.has(id)), [order, ids]);
  const set: Selection["set"] = (next) => setState({ ids: new Set(next.map(({ id }) => id)) });
  return {
    chats,
    has: ({ id }) => ids.has(id),
    set,
    clear: () => set([]),
    toggle({ id }) {
      const next = new Set(ids);
      if (!next.delete(id)) next.add(id);
      setState({ ids: next, anchor: { id, ids: next } });
    },
    extend(end, start) {
      const from =
        anchor && order.some(({ id }) => id === anchor.id) ? anchor : { id: start.id, ids };
      const ends = [order.findIndex(({ id }) => id === from.id), order.indexOf(end)];
      const range = order.slice(Math.min(...ends), Math.max(...ends) + 1);
      setState({ ids: new Set([...from.ids, ...range.map(({ id }) => id)]), anchor: from });
    },
  };
}
