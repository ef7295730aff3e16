import {
  BorderStyle,
  Document,
  type INumberingOptions,
  type IParagraphOptions,
  type IStylesOptions,
  Packer,
  Paragraph,
  Tab,
  Table,
  TableCell,
  TableRow,
  TextRun,
  WidthType,
} from "docx";
import { picturesIn, runsOf, writable } from "./word-runs";

// A Word file from the HTML of our own renderer, so that both read Markdown the same way. Lengths
// are in twentieths of a point, and font sizes in half points.

const INDENT = 420;
const TEXT_WIDTH = 9026;
const DEEPEST_LEVEL = 8;
const LINE = { style: BorderStyle.SINGLE, color: "BBBBBB" };
const ALIGNMENTS: Record<string, IParagraphOptions["alignment"]> = {
  center: "center",
  end: "right",
};

const heading = (size: number): object => ({
  run: { size, bold: true, color: "000000" },
  paragraph: { keepNext: true, spacing: { before: 280, after: 100 } },
});

const STYLES: IStylesOptions = {
  default: {
    document: { run: { font: "Calibri", size: 22 }, paragraph: { spacing: { after: 140 } } },
    listParagraph: { paragraph: { spacing: { after: 60 } } },
    ...Object.fromEntries(
      [36, 30, 26, 24, 22, 22].map((size, index) => [`heading${index + 1}`, heading(size)]),
    ),
  },
  characterStyles: [
    { id: "VerbatimChar", name: "Verbatim Char", run: { font: "Consolas", size: 20 } },
  ],
  paragraphStyles: [
    { id: "Normal", name: "Normal", quickFormat: true },
    {
      id: "SourceCode",
      name: "Source Code",
      basedOn: "Normal",
      run: { font: "Consolas", size: 19 },
      paragraph: { shading: { fill: "F3F3F3" } },
    },
    {
      id: "Quote",
      name: "Quote",
      basedOn: "Normal",
      run: { color: "555555" },
      paragraph: { indent: { left: INDENT }, border: { left: { ...LINE, size: 12, space: 8 } } },
    },
  ],
};

const BLOCK = /^(p|h[1-6]|hr|pre|table|blockquote|[uo]l|div|section|details|summary)$/;

type Block = Paragraph | Table;

interface Place {
  /** How many lists it is in. */
  depth: number;
  style?: string;
  /** The item's bullet or number, until a paragraph has taken it. */
  marker?: { numbering?: IParagraphOptions["numbering"] };
}

export async function toWordFile(title: string, html: string): Promise<Blob> {
  const { body } = new DOMParser().parseFromString(html, "text/html");
  const pictures = await picturesIn(body);
  const lists: INumberingOptions["config"][number][] = [];
  const bidirectional = body.firstElementChild?.getAttribute("dir") === "rtl" || undefined;

  function paragraph({ depth, style, marker }: Place, options: IParagraphOptions): Paragraph {
    const numbering = marker?.numbering;
    if (marker) marker.numbering = undefined;
    const indent = depth > 0 && !numbering ? { left: depth * INDENT } : undefined;
    return new Paragraph({
      style: options.heading ? undefined : style,
      numbering,
      indent,
      bidirectional,
      ...options,
    });
  }

  /** Its blocks, with each run of inline content between them as a paragraph. */
  function flow(parent: Element, place: Place): Block[] {
    const groups: (Element | Node[])[] = [];
    for (const node of parent.childNodes) {
      const last = groups.at(-1);
      if (
        node instanceof Element &&
        (BLOCK.test(node.localName) || (parent.localName !== "p" && isFormula(node)))
      )
        groups.push(node);
      else if (Array.isArray(last)) last.push(node);
      else groups.push([node]);
    }
    return groups.flatMap((group) =>
      Array.isArray(group)
        ? paragraph(place, { children: runsOf(group, pictures) })
        : block(group, place),
    );
  }

  function list(element: Element, place: Place): Block[] {
    const reference = `list${lists.length}`;
    const level = Math.min(place.depth, DEEPEST_LEVEL);
    const isOrdered = element.localName === "ol";
    const isTasks = [...element.children].every(({ textContent }) => /^[☐☑] /.test(textContent));
    const inner = { ...place, depth: place.depth + 1 };
    if (isTasks && !isOrdered)
      return [...element.children].flatMap((item) =>
        flow(item, { ...inner, style: place.style ?? "ListParagraph" }),
      );
    lists.push({
      reference,
      levels: Array.from({ length: level + 1 }, (_, each) => ({
        level: each,
        format: isOrdered ? "decimal" : "bullet",
        text: isOrdered ? `%${each + 1}.` : "•",
        start: Number(element.getAttribute("start") ?? 1),
        style: { paragraph: { indent: { left: (each + 1) * INDENT, hanging: INDENT * 0.75 } } },
      })),
    });
    return [...element.children].flatMap((item) =>
      flow(item, { ...inner, marker: { numbering: { reference, level } } }),
    );
  }

  function table({ rows }: HTMLTableElement): Table {
    const columns = rows[0]?.cells.length ?? 1;
    const cell = (element: HTMLElement, bold: boolean): TableCell => {
      const children = runsOf(element.childNodes, pictures, bold ? { bold } : {});
      const alignment =
        ALIGNMENTS[/text-align:\s*(\w+)/.exec(element.getAttribute("style") ?? "")?.[1] ?? ""];
      return new TableCell({
        children: [new Paragraph({ children, alignment, bidirectional, spacing: { after: 0 } })],
      });
    };
    return new Table({
      width: { size: TEXT_WIDTH, type: WidthType.DXA },
      columnWidths: Array<number>(columns).fill(Math.floor(TEXT_WIDTH / columns)),
      margins: { top: 50, bottom: 50, left: 100, right: 100 },
      rows: [...rows].map(
        ({ cells }, index) =>
          new TableRow({
            tableHeader: index === 0 || undefined,
            children: [...cells].map((each) => cell(each, index === 0)),
          }),
      ),
    });
  }

  function block(element: Element, place: Place): Block[] {
    const name = element.localName;
    if (isFormula(element))
      return [paragraph(place, { alignment: "center", children: runsOf([element], pictures) })];
    if (/^h\d$/.test(name))
      return [
        paragraph(place, {
          heading: `Heading${name[1]}` as IParagraphOptions["heading"],
          children: runsOf(element.childNodes, pictures),
        }),
      ];
    if (name === "hr") return [paragraph(place, { border: { bottom: { ...LINE, size: 6 } } })];
    if (name === "pre")
      return [
        paragraph(place, {
          style: "SourceCode",
          bidirectional: undefined,
          children: codeRuns(element.textContent),
        }),
      ];
    // Word joins two tables that have no paragraph between them.
    if (name === "table")
      return [table(element as HTMLTableElement), new Paragraph({ spacing: { after: 0 } })];
    if (name === "ul" || name === "ol") return list(element, place);
    return flow(element, name === "blockquote" ? { ...place, style: "Quote" } : place);
  }

  const children = flow(body, { depth: 0 });
  const author = { creator: "", lastModifiedBy: "" };
  return Packer.toBlob(
    new Document({
      title: writable(title),
      ...author,
      styles: STYLES,
      numbering: { config: lists },
      sections: [{ children }],
    }),
  );
}

function isFormula(element: Element): boolean {
  return element.matches("math[display=block], span:has(> math[display=block])");
}

function codeRuns(code: string): TextRun[] {
  return writable(code)
    .split("\n")
    .map(
      (line, index) =>
        new TextRun({
          break: index > 0 ? 1 : 0,
          children: line.split("\t").flatMap((piece, at) => (at > 0 ? [new Tab(), piece] : piece)),
        }),
    );
}
