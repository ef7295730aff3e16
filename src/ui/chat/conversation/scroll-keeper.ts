const END_SLACK_PX = 4;
const ANCHOR_LEVELS = 7;

/**
 * Keeps a scroller at its end while the user is there, and otherwise holds the line that they are
 * reading in place, whatever changes above it. Browsers' own anchoring is off: Safari lacks it.
 */
export interface ScrollKeeper {
  following(): boolean;
  /** Call after the content has changed, before it is painted. */
  settle(): void;
  toEnd(): void;
  /** Puts the element's top this far below the scroller's. */
  toElement(element: Element, offsetPx: number): void;
  stop(): void;
}

interface KeeperOptions {
  scroller: HTMLElement;
  content: HTMLElement;
  /** Whether the end of the content is the end of the chat. */
  showsEnd: () => boolean;
  /** The user scrolled, or following began or ended. */
  onMove: () => void;
}

export function keepScroll({ scroller, content, showsEnd, onMove }: KeeperOptions): ScrollKeeper {
  let following = true;
  let lastTop = scroller.scrollTop;
  let lastHeight = 0;
  /** The elements at the top edge, innermost first, each with its place in the content. */
  let anchors: { element: Element; top: number }[] = [];

  const atEnd = (): boolean =>
    scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight <= END_SLACK_PX;
  const placeOf = (element: Element): number =>
    element.getBoundingClientRect().top - content.getBoundingClientRect().top;

  function remember(): void {
    lastTop = scroller.scrollTop;
    lastHeight = scroller.scrollHeight;
    const chain = following ? [] : elementsAt(content, scroller.getBoundingClientRect().top);
    anchors = chain.map((element) => ({ element, top: placeOf(element) }));
  }

  function settle(): void {
    const was = following;
    const top = scroller.scrollTop;
    const moved = Math.abs(top - lastTop) >= 1;
    // Content that shrinks pulls the position up too, which is not the user scrolling.
    const pulled = top < lastTop && atEnd();
    if (following && moved && top < lastTop && !pulled && scroller.scrollHeight >= lastHeight)
      following = false;

    if (!following) {
      const anchor = anchors.find(({ element }) => element.getClientRects().length > 0);
      const shift = anchor ? placeOf(anchor.element) - anchor.top : 0;
      if (Math.abs(shift) >= 0.5) scroller.scrollTop = (pulled ? lastTop : top) + shift;
      // The end is where it was when the user scrolled, though the answer has grown since.
      const reached =
        top > lastTop && shift === 0 && lastHeight - top - scroller.clientHeight <= END_SLACK_PX;
      following = showsEnd() && (atEnd() || reached);
    }
    if (following) scroller.scrollTop = scroller.scrollHeight;
    remember();
    if (moved || following !== was) onMove();
  }

  const onScroll = (): void => {
    if (scroller.scrollTop !== lastTop) settle();
  };
  // What the user unfolds must stay under the pointer, rather than be pushed up.
  const onClick = ({ target }: Event): void => {
    if (!(target as Element).closest("summary")) return;
    following = false;
    remember();
    onMove();
  };
  const resizes = new ResizeObserver(settle);
  resizes.observe(content);
  resizes.observe(scroller);
  scroller.addEventListener("scroll", onScroll, { passive: true });
  scroller.addEventListener("click", onClick);

  function jump(top: number, follow: boolean): void {
    scroller.scrollTop = top;
    following = follow;
    remember();
    onMove();
  }

  return {
    following: () => following,
    settle,
    toEnd: () => jump(scroller.scrollHeight, true),
    toElement: (element, offsetPx) => jump(placeOf(element) - offsetPx, false),
    stop() {
      resizes.disconnect();
      scroller.removeEventListener("scroll", onScroll);
      scroller.removeEventListener("click", onClick);
    },
  };
}

/** The first element that reaches below `y` at each level under `root`, innermost first. */
function elementsAt(root: Element, y: number): Element[] {
  const chain: Element[] = [];
  for (let parent: Element | undefined = root; parent && chain.length < ANCHOR_LEVELS;) {
    parent = [...parent.children].find(
      (child): boolean => child.getBoundingClientRect().bottom > y,
    );
    // A sticky bar moves with the view, so it says nothing of where the content is.
    if (parent && getComputedStyle(parent).position === "sticky") break;
    if (parent) chain.unshift(parent);
  }
  return chain;
}
