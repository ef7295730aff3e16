import {
  type Block,
  type Blocks,
  blocksOfCell,
  codeOf,
  directionOf,
  directionOfBlock,
  type Item,
  itemsOf,
  languageOf,
  parseInline,
  readMarkdown,
  type Span,
  type Table,
} from "../../lib/markdown";

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

/**
 * Plain HTML for a file that stands alone: it needs no script, style sheet or font, and makes no
 * request. Maths is MathML, a remote image is a link, and a diagram is its source.
 */
export async function markdownToHtml(text: string): Promise<string> {
  const { blocks, links } = readMarkdown(text);
  const typesetter = /[$\\]|math/i.test(text) ? await import("./typeset") : undefined;

  const math = (tex: string, display: boolean): string =>
    typesetter?.typeset(tex, display, "mathml") ?? `<code>${escape(tex)}</code>`;
  const inline = (source: string): string => parseInline(source, links).map(span).join("");
  /** The direction of the block that is being written. */
  let around = directionOf(text) ?? "ltr";
  const flow = (inner: Blocks): string => itemsOf(inner).map(directed).join("");

  function directed(node: Block): string {
    const outer = around;
    around = directionOfBlock(node) ?? outer;
    const html = around === outer ? block(node) : `<div dir="${around}">${block(node)}</div>`;
    around = outer;
    return html;
  }

  /** The first paragraph is left bare, which keeps a list tight under a browser's own styles. */
  function tight(inner: Blocks): string {
    return itemsOf(inner)
      .map((child, index) =>
        index === 0 && child.kind === "paragraph" ? inline(child.text) : directed(child),
      )
      .join("");
  }

  function span(piece: Span): string {
    if (typeof piece === "string") return escape(piece);
    switch (piece.kind) {
      case "break":
        return "<br>";
      case "code":
        return `<code>${escape(piece.text)}</code>`;
      case "math":
        return math(piece.tex, piece.display);
      case "link": {
        const label = piece.spans.map(span).join("");
        return piece.href.startsWith("/") ? label : anchor(piece.href, label, piece.title);
      }
      case "image":
        return /^data:/i.test(piece.src)
          ? `<img src="${escape(piece.src)}" alt="${escape(piece.alt)}">`
          : anchor(piece.src, escape(piece.alt || piece.src));
      default:
        return `<${piece.kind}>${piece.spans.map(span).join("")}</${piece.kind}>`;
    }
  }

  function item({ blocks: inner, checked, number }: Item, counted: number | undefined): string {
    const box = checked === undefined ? "" : checked ? "☑ " : "☐ ";
    const value = number === counted ? "" : ` value="${number}"`;
    return `<li${value}>${box}${tight(inner)}</li>`;
  }

  function table({ head, align, rows }: Table): string {
    const row = (tag: string, cells: readonly string[]): string => {
      const html = cells.map((cell, column) => {
        const style = align[column] === "start" ? "" : ` style="text-align:${align[column]}"`;
        const inner = blocksOfCell(cell);
        return `<${tag}${style}>${inner ? tight(inner) : inline(cell)}</${tag}>`;
      });
      return `<tr>${html.join("")}</tr>`;
    };
    const body = itemsOf(rows).map((cells) => row("td", cells));
    return `<table><thead>${row("th", head)}</thead><tbody>${body.join("")}</tbody></table>`;
  }

  function block(node: Block): string {
    switch (node.kind) {
      case "paragraph":
        return `<p>${inline(node.text)}</p>`;
      case "heading":
        return `<h${node.level}>${inline(node.text)}</h${node.level}>`;
      case "rule":
        return "<hr>";
      case "code": {
        const language = languageOf(node);
        if (language === "math") return math(codeOf(node), true);
        const named = language && ` class="language-${escape(language)}"`;
        return `<pre dir="ltr"><code${named}>${escape(codeOf(node))}</code></pre>`;
      }
      case "formula":
        return node.tex === undefined ? `<p>${inline(node.source)}</p>` : math(node.tex, true);
      case "table":
        return table(node);
      case "quote": {
        const title = node.alert ? `<p><strong>${node.alert.toUpperCase()}</strong></p>` : "";
        return `<blockquote>${title}${flow(node.blocks)}</blockquote>`;
      }
      case "list": {
        const items = itemsOf(node.items)
          .map((each, index, all) => {
            const previous = all[index - 1]?.number;
            return item(each, node.counts || previous === undefined ? each.number : previous + 1);
          })
          .join("");
        return node.start === undefined
          ? `<ul>${items}</ul>`
          : `<ol start="${node.start}">${items}</ol>`;
      }
      case "details":
        return `<details><summary>${inline(node.summary || "Details")}</summary>${flow(node.blocks)}</details>`;
      case "footnote":
        return `<div><sup>${escape(node.label)}</sup> ${tight(node.blocks)}</div>`;
      case "typed":
        return `<p style="white-space:pre-wrap">${escape(node.text)}</p>`;
      case "definition":
        return `<p><sup>${escape(node.label)}</sup> ${inline(node.text)}</p>`;
      case "plain":
        return `<p style="white-space:pre-wrap">${escape(itemsOf(node.lines).join(""))}</p>`;
    }
  }

  return directionOf(text) === "rtl" ? `<div dir="rtl">${flow(blocks)}</div>` : flow(blocks);
}

function anchor(href: string, labelHtml: string, title?: string): string {
  const titled = title ? ` title="${escape(title)}"` : "";
  return `<a href="${escape(href)}"${titled} rel="noopener noreferrer">${labelHtml}</a>`;
}
