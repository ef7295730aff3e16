import { attribute, child, decodeText, descendants, parseXml, type XmlElement } from "../../lib";
import { DAMAGED, Refusal } from "../contents";
import type { Entry } from "../tree/zip";

/** One XML file in an office document, and the others that it refers to. */
export interface Part {
  xml: XmlElement;
  /** The address that a relationship's id stands for. */
  address(id: string | undefined): string | undefined;
  byId(id: string | undefined): Part | undefined;
  /** Those whose relationship has this last word, such as "styles". */
  byType(type: string): Part[];
}

/** Gives the part at a path. The empty path has the relationships of the whole. */
export type Package = (path: string) => Part | undefined;

/** The path in the archive that `target` means in the file at `from`. */
export function resolve(from: string, target: string): string {
  const { pathname } = new URL(target, `part:/${encodeURI(from)}`);
  return pathname.slice(1).replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
}

/** Unpacks the XML of an Office, OpenDocument or EPUB file. A part is parsed when it is asked for. */
export async function openPackage(entries: readonly Entry[]): Promise<Package> {
  const files = new Map<string, Uint8Array>();
  for (const { path, read } of entries)
    if (/\.(?:xml|rels|opf)$/i.test(path)) files.set(path.toLowerCase(), await read());

  function parse(path: string): XmlElement | undefined {
    const bytes = files.get(path.toLowerCase());
    try {
      return bytes && parseXml(decodeText(bytes));
    } catch (error) {
      throw new Refusal(DAMAGED, { cause: error });
    }
  }

  return function open(path) {
    const xml = path ? parse(path) : parseXml("");
    if (!xml) return undefined;
    const links = descendants(parse(path.replace(/[^/]*$/, "_rels/$&.rels")), "Relationship");
    const targets = new Map(
      links.map((link) => [attribute(link, "Id"), attribute(link, "Target")]),
    );
    const follow = (target: string | undefined): Part | undefined =>
      target ? open(resolve(path, target)) : undefined;
    return {
      xml,
      address: (id) => (id ? targets.get(id) : undefined),
      byId: (id) => (id ? follow(targets.get(id)) : undefined),
      byType: (type) =>
        links
          .filter((link) => attribute(link, "Type")?.endsWith(`/${type}`))
          .flatMap((link) => follow(attribute(link, "Target")) ?? []),
    };
  };
}

/** The `val` of the element at the path of names, which is where Office keeps most settings. */
export function valueAt(element: XmlElement | undefined, ...path: string[]): string | undefined {
  return attribute(child(element, ...path), "val");
}

/** Whether a switch is on. Undefined if it is not there. */
export function isOn(element: XmlElement | undefined, ...path: string[]): boolean | undefined {
  const setting = child(element, ...path);
  return setting && !/^(?:0|false|off)$/.test(attribute(setting, "val") ?? "");
}

export function indexed(
  elements: readonly XmlElement[],
  key: string,
): Map<string | undefined, XmlElement> {
  return new Map(
    elements.flatMap((element) => {
      const id = attribute(element, key);
      return id === undefined ? [] : [[id, element]];
    }),
  );
}
