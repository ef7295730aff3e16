import { toMarkdown } from "./blocks";
import { escapeText } from "./inline";

const NEVER_TEXT =
  "script, style, noscript, template, svg, canvas, iframe, object, embed, audio, video, select, textarea, " +
  "dialog, [hidden]:not([hidden=until-found]), [aria-hidden=true], [style*='display:none'], [style*='display: none']";
const SITE_FURNITURE =
  "nav, button, [role=navigation], [role=banner], [role=contentinfo], [role=search], [role=dialog], " +
  ":is(header, footer, aside):not(main *, article *, section *, [role=main] *)";

/** A lone article that holds less of the page's text than this is a teaser, not the content. */
const MAIN_SHARE = 0.5;

/** Whether this is the app's own index.html, which many hosts send for any path that they lack. */
export function isAppShell(html: string): boolean {
  return html.includes("<title>Whittle</title>") && html.includes('<div id="root"></div>');
}

/**
 * The readable content of a page. The parsed document is inert: it runs and loads nothing.
 * `wholePage` keeps only the main content, under the page's title. Empty if there is no text.
 */
export async function pageToMarkdown(html: string, url: URL, wholePage: boolean): Promise<string> {
  const page = new DOMParser().parseFromString(html, "text/html");
  const stated = page.querySelector("base[href]")?.getAttribute("href") ?? "";
  const base = URL.canParse(stated, url) ? new URL(stated, url) : url;
  const title = page.querySelector("head > title")?.textContent.trim().replace(/\s+/g, " ");

  const body = page.querySelector("body");
  if (!body) return "";
  remove(body, NEVER_TEXT);
  const content = wholePage ? mainContent(body) : body;
  const markdown = await toMarkdown(content, base);
  const needsTitle = markdown && title && !content.querySelector("h1");
  return needsTitle ? `# ${escapeText(title)}\n\n${markdown}` : markdown;
}

function remove(root: Element, selector: string): void {
  for (const element of root.querySelectorAll(selector)) element.remove();
}

function mainContent(body: Element): Element {
  const size = (element: Element): number => element.textContent.replace(/\s+/g, "").length;
  // A heading is content wherever it stands, as is the button that folds a section.
  for (const element of body.querySelectorAll(SITE_FURNITURE))
    if (!element.querySelector("h1") && !element.closest("h1, h2, h3, h4, h5, h6"))
      element.remove();

  const main = body.querySelector("main, [role=main]");
  if (main && size(main) > 0) return main;
  const [article, another] = body.querySelectorAll("article");
  return article && !another && size(article) >= size(body) * MAIN_SHARE ? article : body;
}
