import { type ReactNode, useId, useLayoutEffect, useRef, useState } from "react";
import { createPortal } from "react-dom";
import { type Mark, webAddressOf, wordsFor } from "../../../domain";
import { SourceLink } from "./source-link";
import styles from "./sources.module.css";

const EDGE_PX = 8;
/** Long enough for the pointer to cross from the mark to its card. */
const LINGER_MS = 150;

/** A source's number on a claim. Hover or focus shows its card; so does a tap, which leaves the link to the card. */
export function SourceMark({ mark: { number, source } }: { mark: Mark }): ReactNode {
  const id = useId();
  const [anchor, setAnchor] = useState<HTMLElement>();
  const leaving = useRef<ReturnType<typeof setTimeout>>(undefined);
  const tapped = useRef(false);
  const { name, place } = wordsFor(source);
  const show = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    clearTimeout(leaving.current);
    setAnchor(currentTarget);
  };

  return (
    <span
      onPointerEnter={() => clearTimeout(leaving.current)}
      onPointerLeave={({ pointerType }) => {
        if (pointerType === "mouse") leaving.current = setTimeout(setAnchor, LINGER_MS, undefined);
      }}
    >
      <SourceLink
        source={source}
        tabIndex={0}
        className={styles.mark}
        aria-label={`Source ${number}: ${name}`}
        aria-describedby={anchor && id}
        onPointerEnter={(event) => event.pointerType === "mouse" && show(event)}
        onPointerDown={({ pointerType }) => (tapped.current = pointerType !== "mouse")}
        onFocus={(event) => event.currentTarget.matches(":focus-visible") && show(event)}
        onBlur={({ relatedTarget }) => {
          if (!document.getElementById(id)?.contains(relatedTarget)) setAnchor(undefined);
        }}
        onClick={(event) => {
          if (tapped.current) event.preventDefault();
          tapped.current = false;
          show(event);
        }}
      >
        {/* The brackets are for a copied selection, in which the number would join the one before it. */}
        <span className={styles.bracket}>[</span>
        {number}
        <span className={styles.bracket}>]</span>
      </SourceLink>
      {anchor && (
        <Card id={id} anchor={anchor} onClose={setAnchor}>
          <SourceLink source={source} className={styles.title} dir="auto">
            {name}
          </SourceLink>
          <span className={styles.facts}>
            {[place || webAddressOf(source)?.host, source.date].filter(Boolean).join(" · ")}
          </span>
          {source.passage && <blockquote dir="auto">{source.passage}</blockquote>}
        </Card>
      )}
    </span>
  );
}

interface CardProps {
  id: string;
  anchor: HTMLElement;
  onClose: (anchor: undefined) => void;
  children: ReactNode;
}

function Card({ id, anchor, onClose, children }: CardProps): ReactNode {
  const card = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = card.current;
    if (!element) return;
    element.showPopover();
    const follow = (): void => {
      const { top, bottom, left } = anchor.getBoundingClientRect();
      const { width, height } = element.getBoundingClientRect();
      const fitsBelow = bottom + height + EDGE_PX < innerHeight;
      element.style.top = `${fitsBelow ? bottom + 4 : top - height - 4}px`;
      element.style.left = `${Math.max(EDGE_PX, Math.min(left - 24, innerWidth - width - EDGE_PX))}px`;
    };
    follow();
    addEventListener("scroll", follow, true);
    return () => removeEventListener("scroll", follow, true);
  }, [anchor]);

  return createPortal(
    <div
      ref={card}
      id={id}
      popover="auto"
      role="tooltip"
      className={styles.card}
      onToggle={({ newState }) => newState === "closed" && onClose(undefined)}
    >
      {children}
    </div>,
    anchor.closest("main, dialog") ?? document.body,
  );
}
