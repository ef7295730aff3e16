import { decodeNamedCharacterReference } from "decode-named-character-reference";
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { type Links, MOST_DEPTH } from "./block";
import type { Span } from "./span";
import { mask, type Masked, type MaskOptions } from "./stand-ins";

const HAS_SYNTAX = /[\n\\`*_~$[<&@]|:\/\/|www\./;
const OUTSIDE_ADDRESS = /^(?:https?:\/\/|mailto:|tel:)/i;
const APP_ROUTE = /^\/(?:(?:new|c|d|f|p|s|prompts|archive|trash|settings)(?:[/?#]|$)|$)/;
const IMAGE_SOURCE = /^(?:https?:\/\/|data:image\/)/i;

class DepthLimitedLexer extends Lexer {
  #depth = 0;

  override inlineTokens(source: string, tokens?: Token[]): Token[] {
    if (this.#depth > MOST_DEPTH) return [{ type: "text", raw: source, text: source }];
    this.#depth++;
    const inner = super.inlineTokens(source, tokens);
    this.#depth--;
    return inner;
  }
}

/** The inline content of a paragraph, heading or cell. Only addresses that are safe become links. */
export function parseInline(text: string, links: Links, options: MaskOptions = {}): Span[] {
  if (!HAS_SYNTAX.test(text)) return [text.trimEnd()];
  const masked = mask(text.trim(), options);
  const lexer = new DepthLimitedLexer({ gfm: true, breaks: true });
  if (text.includes("[")) Object.assign(lexer.tokens.links, links);
  return spansOf(lexer.inlineTokens(masked.text), masked);
}

function spansOf(tokens: Token[], masked: Masked): Span[] {
  const spans: Span[] = [];
  for (const token of tokens)
    for (const span of convert(token as MarkedToken, masked)) {
      const last = spans.at(-1);
      if (typeof span === "string" && typeof last === "string") spans.splice(-1, 1, last + span);
      else if (span) spans.push(span);
    }
  // Display maths is on a line of its own already.
  return spans.filter(
    (span, index) =>
      typeof span === "string" ||
      span.kind !== "break" ||
      !(isDisplayMath(spans[index - 1]) || isDisplayMath(spans[index + 1])),
  );
}

function isDisplayMath(span: Span | undefined): boolean {
  return typeof span === "object" && span.kind === "math" && span.display;
}

function convert(token: MarkedToken, masked: Masked): Span[] {
  switch (token.type) {
    case "strong":
    case "em":
    case "del":
      return [{ kind: token.type, spans: spansOf(token.tokens, masked) }];
    case "br":
      return [{ kind: "break" }];
    case "escape":
      return [token.text];
    case "link":
      return link(token, masked);
    case "image": {
      const src = addressOf(token, masked);
      if (!IMAGE_SOURCE.test(src)) return [masked.source(token.raw)];
      return [{ kind: "image", src, alt: wordsOf(spansOf(token.tokens, masked)) }];
    }
    default:
      return masked
        .spans(token.raw)
        .map((span) => (typeof span === "string" ? decodeEntities(span) : span));
  }
}

function wordsOf(spans: Span[]): string {
  return spans
    .map((span) => {
      if (typeof span === "string") return span;
      if ("spans" in span) return wordsOf(span.spans);
      return "text" in span ? span.text : "alt" in span ? span.alt : "tex" in span ? span.tex : " ";
    })
    .join("");
}

/** An address or a title, in which only escapes and entities count. */
function unescaped(piece: string, masked: Masked): string {
  return decodeEntities(masked.source(piece).replace(/\\([!-/:-@[-`{-~])/g, "$1"));
}

function addressOf({ href, raw }: Tokens.Link | Tokens.Image, masked: Masked): string {
  return raw.startsWith("<") ? masked.source(href) : unescaped(href, masked);
}

function link(token: Tokens.Link, masked: Masked): Span[] {
  const href = addressOf(token, masked);
  const spans = spansOf(token.tokens, masked);
  const title = token.title ? unescaped(token.title, masked) : undefined;
  if (OUTSIDE_ADDRESS.test(href) || APP_ROUTE.test(href))
    return [{ kind: "link", href, title, spans }];
  if (href.startsWith("#")) return spans;
  // A path in a project that the model has in mind leads nowhere here, but is worth reading.
  if (/^[^:./]*[./][^:]*$/.test(href))
    return masked.source(token.text).includes(href) ? spans : [...spans, ` (${href})`];
  return [masked.source(token.raw)];
}

function decodeEntities(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7}|x[\da-f]{1,6})|([a-z][a-z\d]{1,31}));/gi,
    (written, number?: string, name?: string) => {
      if (name) return decodeNamedCharacterReference(name) || written;
      const code = Number(`0${number}`);
      return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
    },
  );
}
