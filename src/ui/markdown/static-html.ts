import {
  type Block,
  type Blocks,
  codeOf,
  directionOf,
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
  const inline = (source: string, inCell = false): string =>
    parseInline(source, links, { inCell }).map(span).join("");
  const flow = (inner: Blocks): string => itemsOf(inner).map(block).join("");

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
        return piece.href.startsWith("/") ? label : anchor(piece.href, label);
      }
      case "image":
        return /^data:/i.test(piece.src)
          ? `<img src="${escape(piece.src)}" alt="${escape(piece.alt)}">`
          : anchor(piece.src, escape(piece.alt || piece.src));
      default:
        return `<${piece.kind}>${piece.spans.map(span).join("")}</${piece.kind}>`;
    }
  }

  function item({ blocks: inner, checked }: Item): string {
    const box = checked === undefined ? "" : checked ? "☑ " : "☐ ";
    // The first paragraph is left bare, which keeps a list tight under a browser's own styles.
    const html = itemsOf(inner).map((child, index) =>
      index === 0 && child.kind === "paragraph" ? inline(child.text) : block(child),
    );
    return `<li>${box}${html.join("")}</li>`;
  }

  function table({ head, align, rows }: Table): string {
    const row = (tag: string, cells: readonly string[]): string => {
      const html = cells.map((cell, column) => {
        const style = align[column] === "start" ? "" : ` style="text-align:${align[column]}"`;
        return `<${tag}${style}>${inline(cell, true)}</${tag}>`;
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
        const items = itemsOf(node.items).map(item).join("");
        return node.start === undefined
          ? `<ul>${items}</ul>`
          : `<ol start="${node.start}">${items}</ol>`;
      }
      case "note":
        return `<p><sup>${escape(node.label)}</sup> ${inline(node.text)}</p>`;
      case "plain":
        return `<p style="white-space:pre-wrap">${escape(itemsOf(node.lines).join(""))}</p>`;
    }
  }

  return directionOf(text) === "rtl" ? `<div dir="rtl">${flow(blocks)}</div>` : flow(blocks);
}

function anchor(href: string, labelHtml: string): string {
  return `<a href="${escape(href)}" rel="noopener noreferrer">${labelHtml}</a>`;
}
