/** An element, named without its namespace prefix. */
export interface XmlElement {
  name: string;
  attributes: string;
  children: XmlElement[];
  /** The text directly inside it. */
  text: string;
  /** How much of its parent's `text` comes before it. */
  offset: number;
}

const DEEPEST = 200;
const PIECE =
  /<(\/?)(?:[\w.-]+:)?([\w.-]+)(?![\w.:-])([^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*)*)>|<!\[CDATA\[([^]*?)(?:\]\]>|$)|<!--[^]*?(?:-->|$)|<[^<>]*>|([^<]+)/g;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function unescape(text: string): string {
  return text.replace(
    /&(?:#(x[\da-fA-F]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/g,
    (_, number?: string, name?: string) =>
      number ? String.fromCodePoint(Number(`0${number}`)) : (ENTITIES[name ?? ""] ?? ""),
  );
}

/** Reads plain XML, as office programs and storages write it, since a worker has no DOMParser. No DTD is followed. */
export function parseXml(xml: string): XmlElement {
  const root: XmlElement = { name: "", attributes: "", children: [], text: "", offset: 0 };
  const open = [root];
  for (const [, closing, name, attributes = "", verbatim, text] of xml.matchAll(PIECE)) {
    const parent = open.at(-1) ?? root;
    if (text) parent.text += unescape(text);
    else if (verbatim) parent.text += verbatim;
    else if (closing) open.pop();
    else if (name) {
      const element = { name, attributes, children: [], text: "", offset: parent.text.length };
      parent.children.push(element);
      if (!attributes.endsWith("/")) open.push(element);
      if (open.length > DEEPEST) throw new Error(`XML is nested deeper than ${DEEPEST} levels`);
    }
  }
  return root;
}

export function attribute(element: XmlElement | undefined, name: string): string | undefined {
  const value = element && new RegExp(`[\\s:]${name}=(["'])(.*?)\\1`).exec(element.attributes)?.[2];
  return value && unescape(value);
}

/** The first element at the path of names below `element`. */
export function child(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce(
    (parent, name) => parent?.children.find((next) => next.name === name),
    element,
  );
}

/** The outermost elements of this name below `element`. */
export function descendants(element: XmlElement | undefined, name: string): XmlElement[] {
  return (
    element?.children.flatMap((next) => (next.name === name ? next : descendants(next, name))) ?? []
  );
}

/** The text of the first element of this name below `element`, without the space around it. */
export function textBelow(element: XmlElement, name: string): string | undefined {
  return descendants(element, name)[0]?.text.trim();
}

/** Its children and the pieces of text between them, in their order. */
export function contentOf({ children, text }: XmlElement): (XmlElement | string)[] {
  return [
    ...children.flatMap((next, at) => [text.slice(children[at - 1]?.offset, next.offset), next]),
    text.slice(children.at(-1)?.offset),
  ];
}
