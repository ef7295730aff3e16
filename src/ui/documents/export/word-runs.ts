import {
  ExternalHyperlink,
  ImageRun,
  type IRunOptions,
  type ParagraphChild,
  TextRun,
  Math as WordMath,
} from "docx";
import { fromBase64 } from "../../../lib";
import { wordMath } from "./word-math";

/** The width of the text on a page, at 96 to the inch. */
const PAGE_PX = 600;

const LOOKS: Record<string, IRunOptions> = {
  strong: { bold: true },
  em: { italics: true },
  del: { strike: true },
  sub: { subScript: true },
  sup: { superScript: true },
  code: { style: "VerbatimChar" },
  kbd: { style: "VerbatimChar" },
};

export type Pictures = ReadonlyMap<Element, ImageRun>;

/** XML has no way to write most control characters, and Word refuses a file that holds one. */
export function writable(text: string): string {
  return text.replace(/(?![\t\n])[\p{Cc}\ufffe\uffff]/gu, "");
}

export function runsOf(
  nodes: Iterable<Node>,
  pictures: Pictures,
  look: IRunOptions = {},
): ParagraphChild[] {
  return [...nodes].flatMap((node): ParagraphChild[] => {
    if (!(node instanceof Element))
      return [
        new TextRun({ ...look, text: writable(node.textContent ?? "").replaceAll("\n", " ") }),
      ];
    const inner = (more?: IRunOptions): ParagraphChild[] =>
      runsOf(node.childNodes, pictures, { ...look, ...more });
    const link = node.getAttribute("href") ?? "";
    switch (node.localName) {
      case "br":
        return [new TextRun({ break: 1 })];
      case "math":
        return [new WordMath({ children: wordMath(node) })];
      case "img":
        return [pictures.get(node) ?? new TextRun(writable(node.getAttribute("alt") ?? ""))];
      case "a":
        return URL.canParse(link)
          ? [new ExternalHyperlink({ link, children: inner({ style: "Hyperlink" }) })]
          : inner();
      default:
        return inner(LOOKS[node.localName]);
    }
  });
}

/** The page's images, which are all `data:` addresses. One that cannot be decoded is left out. */
export async function picturesIn(root: Element): Promise<Pictures> {
  const pictures = new Map<Element, ImageRun>();
  for (const element of root.querySelectorAll("img")) {
    const image = Object.assign(new Image(), { src: element.getAttribute("src") ?? "" });
    if (
      !image.src.startsWith("data:") ||
      !(await image.decode().then(
        () => true,
        () => false,
      ))
    )
      continue;
    const { naturalWidth: width, naturalHeight: height } = image;
    const scale = Math.min(1, PAGE_PX / width);
    // Word reads neither WebP nor, without a fallback, SVG.
    const isJpeg = image.src.startsWith("data:image/jpeg;base64,");
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    canvas.getContext("2d")?.drawImage(image, 0, 0);
    const address = isJpeg ? image.src : canvas.toDataURL();
    const description = writable(element.alt);
    pictures.set(
      element,
      new ImageRun({
        type: isJpeg ? "jpg" : "png",
        data: fromBase64(address.slice(address.indexOf(",") + 1)),
        transformation: { width: width * scale, height: height * scale },
        altText: { name: description || "Image", description },
      }),
    );
  }
  return pictures;
}
