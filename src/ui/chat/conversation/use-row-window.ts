import { type RefObject, useCallback, useEffect, useLayoutEffect, useRef, useState } from "react";
import type { Row, Thread, ThreadState } from "../../../chat";
import { useServices } from "../../kit/services";
import { type Place, placeIn, rememberPlace } from "./places";
import { keepScroll, type ScrollKeeper } from "./scroll-keeper";

/** Rows are added, a few at a time, until this much is drawn beyond each edge, and dropped past three times it. */
const MARGIN_PX = 900;
const STEP_ROWS = 6;
/** Enough of the shortest rows to fill a tall screen, so that a row can be scrolled to its top. */
const SCREEN_ROWS = 24;

/** The depths that are drawn. A `to` of Infinity takes in the end of the chat as it grows. */
interface Span {
  from: number;
  to: number;
}

export interface RowWindow {
  scroller: RefObject<HTMLDivElement | null>;
  /** Its children must be the rows, one element each. */
  content: RefObject<HTMLDivElement | null>;
  rows: readonly Row[];
  atEnd: boolean;
  goToEnd: () => void;
  goTo: (place: Place) => void;
}

const depthOf = (row: Row | undefined): number => row?.message.depth ?? 0;

/** The virtual list: a run of rows around the view, in normal flow, that slides as the user scrolls. */
export function useRowWindow(chatId: string, thread: Thread, state: ThreadState): RowWindow {
  const { store } = useServices();
  const scroller = useRef<HTMLDivElement>(null);
  const content = useRef<HTMLDivElement>(null);
  const keeper = useRef<ScrollKeeper>(undefined);
  const [target, setTarget] = useState(() => placeIn(store, chatId));
  const [wanted, setSpan] = useState<Span>();
  const [atEnd, setAtEnd] = useState(true);

  const all = state.rows;
  const tail = { from: depthOf(all.at(-STEP_ROWS) ?? all[0]), to: Infinity };
  const near = target && { from: target.depth - 2, to: target.depth + SCREEN_ROWS };
  const reachable = target && all.some(({ message }) => message.id === target.id);
  const span = (reachable ? near : wanted) ?? tail;
  const within = (bounds: Span): Row[] =>
    all.filter((row) => depthOf(row) >= bounds.from && depthOf(row) <= bounds.to);
  // Another branch can be shorter than the span's start.
  const rows = within(within(span).length > 0 ? span : tail);

  const latest = useRef({ rows, state });
  const place = useRef<Place>(undefined);

  const slide = useCallback((): void => {
    const { rows: drawn, state: current } = latest.current;
    const view = scroller.current?.getBoundingClientRect();
    const boxes = [...(content.current?.children ?? [])].map((row) => row.getBoundingClientRect());
    const [first, last] = [boxes[0], boxes.at(-1)];
    if (!view || !first || !last || !drawn[0]) return;
    const following = keeper.current?.following() ?? true;
    setAtEnd(following);
    const top = boxes.findIndex((box) => box.bottom > view.top);
    const reading = following ? undefined : drawn[top]?.message;
    place.current = reading && {
      id: reading.id,
      depth: reading.depth,
      offsetPx: (boxes[top]?.top ?? 0) - view.top,
    };

    const offset = current.rows.indexOf(drawn[0]);
    let start =
      offset +
      Math.max(
        0,
        boxes.findIndex((box) => box.bottom > view.top - 3 * MARGIN_PX),
      );
    let end = offset + boxes.findLastIndex((box) => box.top < view.bottom + 3 * MARGIN_PX);
    if (first.top > view.top - MARGIN_PX) start -= STEP_ROWS;
    if (last.bottom < view.bottom + MARGIN_PX) end += STEP_ROWS;
    if (start < 0 && current.hasEarlier) thread.loadEarlier();
    const from = depthOf(current.rows[Math.max(0, start)]);
    const to = following || end >= current.rows.length - 1 ? Infinity : depthOf(current.rows[end]);
    setSpan((old) => (old?.from === from && old.to === to ? old : { from, to }));
  }, [thread]);

  useLayoutEffect(() => {
    if (!scroller.current || !content.current) return;
    const started = keepScroll({
      scroller: scroller.current,
      content: content.current,
      showsEnd: () => latest.current.rows.at(-1) === latest.current.state.rows.at(-1),
      onMove: slide,
    });
    keeper.current = started;
    return () => started.stop();
  }, [slide]);

  useLayoutEffect(() => {
    latest.current = { rows, state };
    const element =
      content.current?.children[rows.findIndex(({ message }) => message.id === target?.id)];
    if (target && element) {
      keeper.current?.toElement(element, target.offsetPx);
      setTarget(undefined);
      return;
    }
    if (target && state.hasEarlier && depthOf(all[0]) > target.depth)
      void thread.loadFrom(target.depth - STEP_ROWS);
    else if (target) setTarget(undefined);
    keeper.current?.settle();
    slide();
  }, [rows, all, state, target, thread, slide]);

  useEffect(() => {
    const save = (): void => rememberPlace(store, chatId, place.current);
    addEventListener("pagehide", save);
    return () => {
      removeEventListener("pagehide", save);
      save();
    };
  }, [store, chatId]);

  const goToEnd = useCallback(() => {
    keeper.current?.toEnd();
    setTarget(undefined);
    setSpan(undefined);
  }, []);
  return { scroller, content, rows, atEnd, goToEnd, goTo: setTarget };
}
