import Turndown from "turndown";
import { smallText } from "../encoding/small-text";
import { addListRules } from "./lists";
import { addTableRules } from "./tables";
import { oneLine } from "./tidy";

const MARKS = { "**": ["strong", "b"], "*": ["em", "i"], "~~": ["del", "s", "strike"] };

/**
 * Text that Markdown shows as it is. Brackets get no backslash, since `\[` and `\(` open a formula:
 * an entity breaks the only pairs that could make a link.
 */
export function escapeText(text: string): string {
  return text
    .replace(/[\\*`]|~(?=~)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&")
    .replace(/&(?=#?\w{1,32};)/g, "&amp;")
    .replace(/\](?=[(:])/g, "&#93;")
    .replace(/^(?:#{1,6}(?= |$)|>|[-+](?= |$)|[-=]+$)/, "\\$&")
    .replace(/^(\d{1,9})([.)])(?= |$)/, "$1\\$2");
}

/** Turndown, with rules for what it would drop and for the Markdown that the app reads. */
export function toMarkdown(root: Element): string {
  const service = new Turndown({ hr: "---" });
  service.escape = (text) => escapeText(text.replaceAll("\u00a0", " "));
  const rule = (names: string[], write: (content: string, node: Element) => string): void => {
    const filter = (node: Element): boolean => names.includes(node.localName);
    service.addRule(names.join(), { filter, replacement: write });
  };

  for (const [mark, names] of Object.entries(MARKS))
    rule(names, (content, node) =>
      node.parentElement?.closest(names.join()) ? content : eachParagraph(content, mark),
    );
  rule(["h1", "h2", "h3", "h4", "h5", "h6"], heading);
  rule(["sup", "sub"], raisedOrLowered);
  rule(["a"], link);
  rule(["img"], image);
  rule(["var"], (content, node) =>
    node.hasAttribute("data-tex") ? `$${node.textContent}$` : content,
  );
  rule(["code", "kbd", "samp", "tt"], (_, { textContent: code }) => {
    const fence = fenceFor(code, 1);
    return fence.length > 1 ? `${fence} ${oneLine(code)} ${fence}` : `\`${oneLine(code)}\``;
  });
  rule(["pre"], (_, pre) => {
    const fence = fenceFor(pre.textContent, 3);
    return `\n\n${fence}${pre.getAttribute("data-language")}\n${pre.textContent}\n${fence}\n\n`;
  });
  rule(["details", "summary", "legend"], (content) => `\n\n${content}\n\n`);
  addListRules(service);
  addTableRules(service);
  return service.turndown(root as HTMLElement);
}

/** A mark must touch its text, and cannot span paragraphs. */
function eachParagraph(content: string, mark: string): string {
  if (content.includes("```")) return content;
  return content.replace(
    /^((?:\s*(?:#+|>|-|\d+\.) )*\s*)([^\s|](?:.*\S)?)/gm,
    `$1${mark}$2${mark}`,
  );
}

function heading(content: string, { localName }: Element): string {
  // Here "1." starts no list, and needs no escape.
  const words = oneLine(content).replace(/^(\d+)\\/, "$1");
  return words && `\n\n${"#".repeat(Number(localName[1]))} ${words}\n\n`;
}

/** `10<sup>6</sup>` is 10⁶, and a footnote's mark is [6]. Neither may run into the number before it. */
function raisedOrLowered(content: string, node: Element): string {
  const words = oneLine(node.textContent);
  if (/^\[.*\]$|^[®™]$|^(st|nd|rd|th)$/.test(words)) return content;
  if (node.querySelector("a") ?? node.closest("a[href^='#']")) return `[${content}]`;
  return smallText(words, node.localName === "sup" ? "sup" : "sub");
}

function link(content: string, anchor: Element): string {
  const href = anchor.getAttribute("href") ?? "";
  // An anchor to a place in the page leads nowhere from a chat, and its sign is no text.
  if (href.startsWith("#")) return /^[\s\\#¶§\u200b]*$/.test(content) ? "" : content;
  if (!href || !content.trim()) return content;
  if (!content.includes("\n")) return `[${content}](${href})`;
  // Markdown cannot link several blocks, so the first line, as a rule the title, carries the link.
  return content.replace(/^(#+ )?([^\s![\]`|>-][^\n[\]]*)$/m, (_, mark = "", words: string) => {
    return `${mark}[${words.trim()}](${href})`;
  });
}

/** An image without a description is decoration. */
function image(_: string, element: Element): string {
  const alt = oneLine(escapeText(element.getAttribute("alt") ?? "").replace(/[[\]]/g, " "));
  const source = element.getAttribute("src");
  return alt && source ? `![${alt}](${source})` : alt;
}

/** A run of backticks that the code does not contain. */
function fenceFor(code: string, shortest: number): string {
  let length = shortest;
  for (const [run] of code.matchAll(/`+/g)) length = Math.max(length, run.length + 1);
  return "`".repeat(length);
}
