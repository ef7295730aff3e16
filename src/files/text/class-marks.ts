const MARK = /vertical-align:\s*(?:super|sub)|text-decoration[\w-]*:[^;}]*line-through/gi;
/** LibreOffice moves the text by a part of its height instead. */
const SHIFT = /(?<![\w-])top:\s*(-?)0?\.[2-9]\d*em/;

/**
 * Books and exported documents raise, lower and strike out text through classes, which the converter
 * does not see. This gives each span the style that its classes have in `css` or in the HTML itself.
 */
export function withClassMarks(html: string, css = ""): string {
  const own = html.match(/<style\b[^<]*/gi)?.join("") ?? "";
  const marks = new Map<string, string>();
  for (const rule of `${css}}${own}`.split("}")) {
    const [selectors = "", declarations = ""] = rule.split("{").slice(-2);
    const [, isUp] = (/position:\s*relative/.test(declarations) && SHIFT.exec(declarations)) || [];
    const shift = isUp === undefined ? [] : [`vertical-align:${isUp ? "super" : "sub"}`];
    const mark = [...(declarations.match(MARK) ?? []), ...shift].join(";");
    if (!mark) continue;
    for (const selector of selectors.split(","))
      marks.set(/\.([\w-]+)$/.exec(selector.trim().slice(-100))?.[1] ?? "", mark);
  }
  if (marks.size === 0) return html;
  return html.replace(/<span\b[^<>]*>/gi, (tag) => {
    const classes = /\sclass=["']?([^"'>]*)/i.exec(tag)?.[1]?.match(/\S+/g) ?? [];
    const style = classes.flatMap((name) => marks.get(name) ?? []).join(";");
    return style ? `<span style="${style.replace(/["<>]/g, "")}">` : tag;
  });
}
