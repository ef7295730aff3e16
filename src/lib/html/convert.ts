import { articleOf } from "./article";
import { escapeText, toMarkdown } from "./markdown-rules";
import { parseHtml } from "./parse";
import { oneLine, tidy } from "./tidy";

interface HtmlOptions {
  /** Where the page came from. Without it, a relative link keeps only its words. */
  url?: string;
  /** Keeps only the main content, without menus, comments and footers, under its title. */
  article?: boolean;
}

export interface HtmlText {
  /** Empty if there is no text. A heading with the title comes first, unless there is one already. */
  markdown: string;
  title?: string;
}

/**
 * What a person reads in a page or a piece of HTML. It brings its own DOM, which runs and loads
 * nothing, so it works in a worker too. Call it from one for anything large.
 */
export function htmlToMarkdown(html: string, { url, article }: HtmlOptions = {}): HtmlText {
  const page = parseHtml(html);
  const stated = page.querySelector("base[href]")?.getAttribute("href") ?? "";
  const base = URL.canParse(stated, url) ? new URL(stated, url).href : url;
  const pageTitle = oneLine(page.querySelector("head > title")?.textContent ?? "");
  const body = page.querySelector("body");
  if (!body) return { markdown: "" };

  tidy(body, base);
  const { content, title = pageTitle, byline } = article ? articleOf(page) : { content: body };
  const text = toMarkdown(content);
  const heading = title && !content.querySelector("h1") ? `# ${escapeText(title)}` : "";
  const pieces = text ? [heading, escapeText(byline ?? ""), text] : [];
  return { markdown: pieces.filter(Boolean).join("\n\n"), title: title || undefined };
}
