import { addressOf, escapeLineStart, fenceFor, inlineOf } from "./inline";

const BLOCKS =
  "address, article, aside, blockquote, caption, center, dd, details, div, dl, dt, fieldset, figcaption, figure, " +
  "footer, form, h1, h2, h3, h4, h5, h6, header, hgroup, hr, legend, li, main, menu, nav, ol, p, pre, section, " +
  "summary, table, tbody, td, tfoot, th, thead, tr, ul";
const BLOCK_NAMES = new Set(BLOCKS.split(", "));

/** How long the walk may hold the page before it lets input and painting through. */
const SLICE_MS = 12;
const WIDEST_SPAN = 50;

interface Walk {
  base: URL;
  sliceEndMs: number;
}

/** Markdown for an element's content, in time that grows linearly with it. */
export async function toMarkdown(root: Element, base: URL): Promise<string> {
  return (await blocksIn(root, { base, sliceEndMs: performance.now() + SLICE_MS })).join("\n\n");
}

async function breathe(walk: Walk): Promise<void> {
  if (performance.now() < walk.sliceEndMs) return;
  // A timer would be slowed to one a second in a hidden tab.
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
  walk.sliceEndMs = performance.now() + SLICE_MS;
}

function isBlock(node: Node): node is Element {
  return (
    node instanceof Element &&
    (BLOCK_NAMES.has(node.localName) || node.querySelector(BLOCKS) !== null)
  );
}

/** The blocks within an element. Each run of inline content between them is a paragraph. */
async function blocksIn(parent: Element, walk: Walk, blocks: string[] = []): Promise<string[]> {
  let run = "";
  const endParagraph = (): void => {
    const lines = run.split("\n").map((line) => escapeLineStart(line.replace(/ +/g, " ").trim()));
    for (const paragraph of lines.join("\n").split(/\n{2,}/))
      if (paragraph.trim()) blocks.push(paragraph.trim().replaceAll("\n", "  \n"));
    run = "";
  };
  for (let child = parent.firstChild; child; child = child.nextSibling) {
    await breathe(walk);
    if (isBlock(child)) {
      endParagraph();
      const own = await blockOf(child, walk);
      if (own === undefined) await blocksIn(child, walk, blocks);
      else if (own) blocks.push(own);
    } else run += inlineOf(child, walk.base);
  }
  endParagraph();
  return blocks;
}

/** Undefined for an element that only groups other blocks. */
async function blockOf(element: Element, walk: Walk): Promise<string | undefined> {
  const name = element.localName;
  const level = /^h([1-6])$/.exec(name)?.[1];
  if (level) {
    const heading = await oneLine(element, walk);
    return heading && `${"#".repeat(Number(level))} ${heading}`;
  }
  switch (name) {
    case "hr":
      return "---";
    case "pre":
      return codeBlock(element);
    case "blockquote": {
      const quoted = (await blocksIn(element, walk)).join("\n\n");
      return quoted && quoted.replace(/^/gm, "> ");
    }
    case "ul":
    case "ol":
    case "menu":
      return list(element, walk);
    case "table":
      return table(element as HTMLTableElement, walk);
    case "a":
      return linkedCard(element, walk);
    default:
      return undefined;
  }
}

async function oneLine(element: Element, walk: Walk): Promise<string> {
  const line = (await blocksIn(element, walk)).join(" ").replace(/\s+/g, " ");
  // In a heading or a cell, "1." starts no list and needs no escape.
  return line.replace(/^(\d+)\\/, "$1");
}

/** Markdown cannot link several blocks, so the first one, as a rule the title, carries the link. */
async function linkedCard(anchor: Element, walk: Walk): Promise<string> {
  const target = addressOf(anchor.getAttribute("href") ?? "", walk.base);
  const [first = "", ...rest] = await blocksIn(anchor, walk);
  const [, mark = "", words] = /^(#+ )?([^\n[\]]+)$/.exec(first) ?? [];
  return [target && words ? `${mark}[${words}](${target})` : first, ...rest].join("\n\n");
}

function codeBlock(pre: Element): string {
  for (const lineBreak of pre.querySelectorAll("br")) lineBreak.replaceWith("\n");
  for (const sample of pre.querySelectorAll(":scope > code + code"))
    if (sample.previousSibling instanceof Element) sample.before("\n");
  const code = pre.textContent.trimEnd();
  const classes = [pre.querySelector("code"), pre, pre.parentElement].map((one) => one?.className);
  const language = /\b(?:lang|language|highlight-source)-([\w+#-]+)/.exec(classes.join(" "))?.[1];
  const fence = fenceFor(code, 3);
  return code && `${fence}${language ?? ""}\n${code}\n${fence}`;
}

async function list(element: Element, walk: Walk): Promise<string | undefined> {
  if (!element.querySelector(":scope > li")) return undefined;
  let number = element instanceof HTMLOListElement ? Math.max(0, element.start) : undefined;
  let bullet = "";
  const items: string[] = [];
  for (const child of [...element.children]) {
    const isItem = child.localName === "li";
    const own = isItem ? undefined : await blockOf(child, walk);
    const content = own ?? (await blocksIn(child, walk)).join("\n\n");
    if (!content) continue;
    // A list that stands directly in a list belongs to the item before it.
    if (own && bullet) bullet = " ".repeat(bullet.length);
    else bullet = number === undefined ? "- " : `${number++}. `;
    items.push(bullet + content.replace(/\n(?=.)/g, `\n${" ".repeat(bullet.length)}`));
  }
  return items.join("\n");
}

/** Undefined for a table that lays a page out, whose cells are then read as ordinary blocks. */
async function table(element: HTMLTableElement, walk: Walk): Promise<string | undefined> {
  if (element.rows.length < 2 || element.matches("[role=presentation]")) return undefined;
  if (element.querySelector("table, pre, blockquote, h1, h2")) return undefined;

  const rows: string[][] = [];
  /** For each column, how many more rows a cell from above covers. */
  const covered: number[] = [];
  for (const row of [...element.rows]) {
    const cells: string[] = [];
    for (const cell of [...row.cells]) {
      while ((covered[cells.length] ?? 0) > 0) cells.push("");
      const content = (await oneLine(cell, walk)).replaceAll("|", "\\|");
      for (let span = 0; span < Math.min(cell.colSpan, WIDEST_SPAN); span++) {
        covered[cells.length] = cell.rowSpan;
        cells.push(span === 0 ? content : "");
      }
    }
    covered.forEach((count, column) => (covered[column] = count - 1));
    if (cells.length > 0) rows.push(cells);
  }

  const [head = [], ...body] = rows;
  const columns = Array.from(covered, (_, column) => head[column] ?? "");
  const lines = [columns, columns.map(() => "---"), ...body].map(
    (cells) => `| ${cells.join(" | ")} |`,
  );
  const caption = element.caption && (await oneLine(element.caption, walk));
  return rows.length > 0 ? (caption ? `${caption}\n\n` : "") + lines.join("\n") : "";
}
