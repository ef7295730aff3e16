import { isProbablyReaderable, Readability } from "@mozilla/readability";
import { all, oneLine } from "./tidy";

const FURNITURE =
  "nav, button, [role=navigation], [role=banner], [role=contentinfo], [role=search], [role=dialog]";
const CONTENT = "main, article, section, [role=main]";

/** A lone article that holds less of the page's text than this is a teaser, not the content. */
const MAIN_SHARE = 0.5;
/** Readability goes over the tree many times, which past this size takes longer than anyone waits. */
const MOST_ELEMENTS = 15_000;

interface Article {
  content: Element;
  title?: string;
  byline?: string;
}

/**
 * Readability finds the article in a page of prose. On a list, a table or a short page it would
 * keep one paragraph, so there the page's own landmarks decide.
 */
export function articleOf(page: Document): Article {
  const { body } = page;
  const frames = all(body, "header, footer, aside").filter((frame) => !frame.closest(CONTENT));
  // A heading is content wherever it stands, as is the button that folds a section.
  for (const element of [...all(body, FURNITURE), ...frames])
    if (!element.querySelector("h1") && !element.closest("h1, h2, h3, h4, h5, h6"))
      element.remove();

  const marked = markedContent(body);
  const fallback = { content: marked.cloneNode(true) as Element };
  if (all(body, "*").length > MOST_ELEMENTS || !isProbablyReaderable(page)) return fallback;

  const found = new Readability(page, { serializer: (node) => node as Element }).parse();
  if (!found?.content) return fallback;
  const [title, byline] = [found.title, found.byline].map((text) => oneLine(text ?? ""));
  return { content: found.content, title: title || undefined, byline };
}

function markedContent(body: Element): Element {
  const size = (element: Element): number => element.textContent.replace(/\s+/g, "").length;
  const main = body.querySelector("main, [role=main]");
  if (main && size(main) > 0) return main;
  const [article, another] = all(body, "article");
  return article && !another && size(article) >= size(body) * MAIN_SHARE ? article : body;
}
