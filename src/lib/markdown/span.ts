/** A piece of inline content. A string is plain text, and is never read as HTML. */
export type Span =
  | string
  | { kind: "strong" | "em" | "del" | "sub" | "sup" | "kbd"; spans: Span[] }
  | { kind: "code"; text: string }
  | { kind: "break" }
  | { kind: "math"; tex: string; display: boolean }
  /** `href` is a web, mail or telephone address, or a route of the app if it starts with a slash. */
  | { kind: "link"; href: string; title?: string; spans: Span[] }
  /** `src` is a web address, or a `data:` URL of an image. */
  | { kind: "image"; src: string; alt: string };
