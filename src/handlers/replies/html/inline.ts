const MARKS: Partial<Record<string, string>> = {
  b: "**",
  strong: "**",
  i: "*",
  em: "*",
  s: "~~",
  del: "~~",
};
const CODE = ["code", "kbd", "samp", "tt"];

/**
 * Text that Markdown shows as it is. Brackets get no backslash, since `\[` and `\(` open a formula:
 * an entity breaks the only pairs that could make a link.
 */
export function escapeText(text: string): string {
  return text
    .replace(/[\\*`]|~(?=~)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&")
    .replace(/&(?=#?\w{1,32};)/g, "&amp;")
    .replace(/\](?=[(:])/g, "&#93;");
}

/** Escapes what would make a line of a paragraph a heading, a quote, a list or a rule. */
export function escapeLineStart(line: string): string {
  return line
    .replace(/^(?:#{1,6}(?= |$)|>|[-+](?= |$)|[-=]+$)/, "\\$&")
    .replace(/^(\d{1,9})([.)])(?= |$)/, "$1\\$2");
}

/** A run of backticks that the code does not contain. */
export function fenceFor(code: string, shortest: number): string {
  let length = shortest;
  for (const [run] of code.matchAll(/`+/g)) length = Math.max(length, run.length + 1);
  return "`".repeat(length);
}

/** A node within a line. A `<br>` becomes a newline, and all other white space a space. */
export function inlineOf(node: Node, base: URL): string {
  if (node instanceof Text) return escapeText(node.data.replace(/\s+/g, " "));
  if (!(node instanceof Element)) return "";
  const name = node.localName;
  if (name === "br") return "\n";
  if (name === "img") return image(node, base);
  if (name === "input")
    return node.matches("[type=checkbox]") ? `[${node.hasAttribute("checked") ? "x" : " "}] ` : "";
  if (name === "math") return formula(node);
  if (CODE.includes(name)) {
    const code = node.textContent.replace(/\s+/g, " ");
    const fence = fenceFor(code, 1);
    return around(code, (core) => (fence.length > 1 ? `${fence} ${core} ${fence}` : `\`${core}\``));
  }

  const inner = childrenInline(node, base);
  const mark = MARKS[name];
  if (mark) return around(inner, (core) => mark + core + mark);
  if (name !== "a") return inner;
  const href = node.getAttribute("href") ?? "#";
  // An anchor to a place in the page leads nowhere from a chat, and its sign is no text.
  if (href.startsWith("#")) return /^[\s#¶§\u200b]*$/.test(inner) ? "" : inner;
  const target = addressOf(href, base);
  return target ? around(inner, (core) => `[${core}](${target})`) : inner;
}

function childrenInline(element: Element, base: URL): string {
  let text = "";
  for (let child = element.firstChild; child; child = child.nextSibling)
    text += inlineOf(child, base);
  return text;
}

/** Marks must touch their text, so white space at its ends stays outside. */
function around(text: string, wrap: (core: string) => string): string {
  const core = text.trim();
  if (!core) return text;
  const start = text.indexOf(core);
  return text.slice(0, start) + wrap(core) + text.slice(start + core.length);
}

export function addressOf(href: string, base: URL): string | undefined {
  if (!href.trim() || !URL.canParse(href, base)) return undefined;
  const url = new URL(href, base);
  if (!["https:", "http:", "mailto:"].includes(url.protocol)) return undefined;
  return url.href.replace(/[()\s\\]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
}

/** An image without a description is decoration. */
function image(element: Element, base: URL): string {
  const alt = escapeText(element.getAttribute("alt") ?? "")
    .replace(/[\s[\]]+/g, " ")
    .trim();
  const source = addressOf(
    element.getAttribute("data-src") ?? element.getAttribute("src") ?? "",
    base,
  );
  return alt && source ? `![${alt}](${source})` : alt;
}

function formula(math: Element): string {
  const tex =
    math.querySelector("annotation[encoding*=tex]")?.textContent ?? math.getAttribute("alttext");
  return tex
    ? `$${tex.trim().replace(/\s+/g, " ")}$`
    : escapeText(math.textContent.replace(/\s+/g, " "));
}
