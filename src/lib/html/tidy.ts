const NEVER_TEXT = new Set(
  "script style noscript template svg canvas iframe object embed audio video select textarea dialog".split(
    " ",
  ),
);
const HIDDEN_STYLE = /display:\s*none|visibility:\s*hidden|mso-hide:\s*all/i;

/** Below this, tags that were never closed would overflow the stack of whatever walks the tree. */
const DEEPEST_LEVEL = 200;

/** What editors write as a style, where a page would have the element. */
const STYLED: [name: string, style: RegExp][] = [
  ["strong", /font-weight:\s*(bold|[6-9]00)/i],
  ["em", /font-style:\s*italic/i],
  ["del", /text-decoration[\w-]*:[^;]*line-through/i],
  ["sup", /vertical-align:\s*super/i],
  ["sub", /vertical-align:\s*sub/i],
];

export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

export function all(root: Element, selector: string): Element[] {
  return Array.from(root.querySelectorAll(selector));
}

/** Takes out what nobody sees, and settles what Readability would misjudge or cannot carry over. */
export function tidy(body: Element, base: string | undefined): void {
  limitDepth(body);
  for (const math of all(body, "math")) keepFormula(math);
  for (const element of all(body, "*")) if (isUnseen(element)) element.remove();
  for (const pre of all(body, "pre")) flattenCode(pre);
  for (const styled of all(body, "span[style], font[style], b[style]")) spellOutStyle(styled);
  for (const box of all(body, "li input[type=checkbox]"))
    box.replaceWith(box.hasAttribute("checked") ? "[x] " : "[ ] ");
  for (const link of all(body, "a[href]")) {
    const href = link.getAttribute("href") ?? "";
    if (!href.startsWith("#")) link.setAttribute("href", addressOf(href, base));
  }
  for (const image of all(body, "img")) {
    const source = image.getAttribute("data-src") ?? image.getAttribute("src") ?? "";
    image.setAttribute("src", addressOf(source, base));
  }
}

/** Makes the children of an element that lies too deep its siblings. */
function limitDepth(body: Element): void {
  let level = [body];
  for (let depth = 0; depth < DEEPEST_LEVEL && level.length > 0; depth++)
    level = level.flatMap((element) => Array.from(element.children));
  for (const parent of level)
    for (let child = parent.firstElementChild; child; child = child.nextElementSibling)
      while (child.firstElementChild && child.lastChild) child.after(child.lastChild);
}

function isUnseen(element: Element): boolean {
  const hidden = element.getAttribute("hidden");
  return (
    NEVER_TEXT.has(element.localName) ||
    (hidden !== null && hidden !== "until-found") ||
    element.getAttribute("aria-hidden") === "true" ||
    HIDDEN_STYLE.test(element.getAttribute("style") ?? "")
  );
}

/** Sites hide a formula's MathML and show a picture of it, so its TeX is lifted out first. */
function keepFormula(math: Element): void {
  const tex =
    math.querySelector("annotation[encoding*=tex]")?.textContent ?? math.getAttribute("alttext");
  if (!tex) return;
  const formula = math.ownerDocument.createElement("var");
  formula.setAttribute("data-tex", "");
  formula.textContent = oneLine(tex);
  const wrapper = math.parentElement;
  (wrapper?.children.length === 1 && isUnseen(wrapper) ? wrapper : math).replaceWith(formula);
}

function flattenCode(pre: Element): void {
  const classes = [pre.querySelector("code"), pre, pre.parentElement].map((one) => one?.className);
  const language = /\b(?:lang|language|highlight-source)-([\w+#-]+)/.exec(classes.join(" "))?.[1];
  for (const button of all(pre, "button")) button.remove();
  for (const lineBreak of all(pre, "br")) lineBreak.replaceWith("\n");
  for (const line of all(pre, "code + code, div + div")) {
    const before = line.previousSibling;
    if (before === line.previousElementSibling && !before?.textContent?.endsWith("\n"))
      line.before("\n");
  }
  pre.textContent = pre.textContent.trimEnd();
  pre.setAttribute("data-language", language ?? "");
}

function spellOutStyle(element: Element): void {
  const style = element.getAttribute("style") ?? "";
  const rewrap = (name: string): Element => {
    const wrapper = element.ownerDocument.createElement(name);
    while (element.firstChild) wrapper.appendChild(element.firstChild);
    return wrapper;
  };
  for (const [name, pattern] of STYLED) if (pattern.test(style)) element.appendChild(rewrap(name));
  // Google Docs puts all that is copied into one <b> that is not bold.
  if (element.localName === "b" && /font-weight/i.test(style)) element.replaceWith(rewrap("span"));
}

/** Empty for an address that leads nowhere from a chat, or that would run something. */
function addressOf(href: string, base: string | undefined): string {
  if (!href.trim() || !URL.canParse(href, base)) return "";
  const url = new URL(href, base);
  if (!["https:", "http:", "mailto:"].includes(url.protocol)) return "";
  return url.href.replace(/[()\s\\]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
}
