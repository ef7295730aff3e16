import { createContext, createElement, memo, type ReactNode, use, useMemo } from "react";
import { Link } from "wouter";
import { type Links, type MaskOptions, parseInline, type Span } from "../../lib/markdown";
import { Maths } from "./math";
import { RemoteImage } from "./remote-image";

const NO_LINKS: Links = {};

export const LinksContext = createContext(NO_LINKS);

/** Draws a footnote's mark in its own way, if it knows the label. */
export const NoteMarkContext = createContext<(label: string) => ReactNode>(() => undefined);

function NoteMark({ label }: { label: string }): ReactNode {
  return use(NoteMarkContext)(label) ?? <sup>{label}</sup>;
}

export const Inline = memo(function Inline(props: MaskOptions & { text: string }): ReactNode {
  const { text, unfinished } = props;
  const links = text.includes("[") ? use(LinksContext) : NO_LINKS;
  return useMemo(() => draw(parseInline(text, links, { unfinished })), [text, links, unfinished]);
});

function draw(spans: Span[]): ReactNode[] {
  return spans.map((span, key) => {
    if (typeof span === "string") return span;
    switch (span.kind) {
      case "break":
        return <br key={key} />;
      case "code":
        return <code key={key}>{span.text}</code>;
      case "math":
        return <Maths key={key} tex={span.tex} display={span.display} />;
      case "image":
        return /^data:/i.test(span.src) ? (
          <img key={key} src={span.src} alt={span.alt} />
        ) : (
          <RemoteImage key={`${key} ${span.src}`} src={span.src} alt={span.alt} />
        );
      case "link":
        return span.href.startsWith("/") ? (
          <Link key={key} href={span.href} title={span.title}>
            {draw(span.spans)}
          </Link>
        ) : (
          <a
            key={key}
            href={span.href}
            title={span.title}
            target="_blank"
            rel="noopener noreferrer"
          >
            {draw(span.spans)}
          </a>
        );
      default:
        if (span.kind === "sup" && span.spans.length === 1 && typeof span.spans[0] === "string")
          return <NoteMark key={key} label={span.spans[0]} />;
        return createElement(span.kind, { key }, draw(span.spans));
    }
  });
}
