import { useEffect, useEffectEvent } from "react";
import { matchRanges, phraseTerm, type Term } from "../../search";

/** The list measures the messages that it has just drawn, and may move them for this long. */
const SETTLE_MS = 600;

/** Brings the place into view, and keeps the matches painted as the list draws other messages. */
export function useHighlights(
  text: string,
  place: { messageId: string; nth: number } | undefined,
  onReveal: (id: string) => void,
): void {
  const reveal = useEffectEvent(onReveal);
  useEffect(() => {
    const term = phraseTerm(text);
    const main = document.querySelector("main");
    if (!term || !place || !main) return;
    const id = `m-${place.messageId}`;
    if (!document.getElementById(id)) reveal(place.messageId);

    let stale = true;
    let current: Range | undefined;
    let settledAtMs = Infinity;
    let frame = 0;
    const draw = (): void => {
      if (stale) {
        const drawn = [...main.querySelectorAll("article[id]")];
        const ranges = new Map(drawn.map((article) => [article.id, rangesIn(article, term)]));
        // Markdown can hide a match, as in a link's address, so the last drawn one stands in.
        current = ranges.get(id)?.[place.nth] ?? ranges.get(id)?.at(-1);
        paint("found", [...ranges.values()].flat());
        paint("found-current", current ? [current] : []);
        stale = false;
      }
      if (current && settledAtMs === Infinity) settledAtMs = performance.now() + SETTLE_MS;
      const settling = current !== undefined && performance.now() < settledAtMs;
      if (current && settling) scrollToRange(current);
      frame = settling ? requestAnimationFrame(draw) : 0;
    };
    const observer = new MutationObserver(() => {
      stale = true;
      frame ||= requestAnimationFrame(draw);
    });
    observer.observe(main, { childList: true, characterData: true, subtree: true });
    frame = requestAnimationFrame(draw);

    const listening = new AbortController();
    for (const type of ["wheel", "touchmove"])
      main.addEventListener(type, () => (settledAtMs = 0), {
        signal: listening.signal,
        passive: true,
      });
    return () => {
      listening.abort();
      observer.disconnect();
      cancelAnimationFrame(frame);
      paint("found", []);
      paint("found-current", []);
    };
  }, [text, place]);
}

/** What a message draws besides its text: controls, folded parts and words for screen readers. */
const NOT_TEXT =
  "button, details, header, footer, style, [role=group], [role=toolbar], .visually-hidden, .katex-mathml";

/** Where the term is in the text that a message has drawn, also across its inline elements. */
function rangesIn(article: Element, term: Term): Range[] {
  const walker = document.createTreeWalker(
    article,
    NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT,
    (node) => {
      if (!(node instanceof Element)) return NodeFilter.FILTER_ACCEPT;
      return node.matches(NOT_TEXT) ? NodeFilter.FILTER_REJECT : NodeFilter.FILTER_SKIP;
    },
  );
  const nodes: { node: Node; start: number }[] = [];
  let text = "";
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    nodes.push({ node, start: text.length });
    text += node.nodeValue ?? "";
  }

  let index = 0;
  const pointAt = (offset: number, slack: 0 | 1): [Node, number] => {
    while ((nodes[index + 1]?.start ?? Infinity) <= offset - slack) index++;
    const { node, start } = nodes[index] ?? { node: article, start: offset };
    return [node, offset - start];
  };
  return matchRanges(text, [term]).map(([start, end]) => {
    const range = new Range();
    range.setStart(...pointAt(start, 0));
    range.setEnd(...pointAt(end, 1));
    return range;
  });
}

/** Paints the ranges without touching the page's elements. An older browser paints nothing. */
function paint(name: "found" | "found-current", ranges: readonly Range[]): void {
  if (!("highlights" in CSS)) return;
  const highlight = new Highlight();
  for (const range of ranges) highlight.add(range);
  highlight.priority = name === "found" ? 0 : 1;
  CSS.highlights.set(name, highlight);
}

/** Scrolls each box around the range that hides it, so that it comes to the middle. */
function scrollToRange(range: Range): void {
  for (let box = range.startContainer.parentElement; box; box = box.parentElement) {
    const { overflowX, overflowY } = getComputedStyle(box);
    const [found, view] = [range.getBoundingClientRect(), box.getBoundingClientRect()];
    if (/auto|scroll/.test(overflowY) && (found.top < view.top || found.bottom > view.bottom))
      box.scrollTop += found.top - view.top - view.height / 2;
    if (/auto|scroll/.test(overflowX) && (found.left < view.left || found.right > view.right))
      box.scrollLeft += found.left - view.left - view.width / 2;
  }
}
