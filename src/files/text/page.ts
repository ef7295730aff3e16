import { phrase } from "../../domain";
import { htmlToMarkdown } from "../../lib/html";
import { type Contents, type Job, storedText } from "../contents";
import { withClassMarks } from "./class-marks";

/** What a browser, a site or a word processor leaves in a page. */
const PUBLISHED =
  /<!--\s*(?:saved from url|Page saved with)|property=["']?og:|rel=["']?canonical|application\/ld\+json|name=["']?generator/i;
const TEMPLATE = /\{\{|\{%|<%|<\?php/;
/** A page of one's own with this much text is more likely to be read than to be worked on. */
const PROSE_CHARS = 2000;

function addressOf(html: string): string | undefined {
  const canonical = /<link\b[^<>]*rel=["']?canonical[^<>]*>/i.exec(html)?.[0] ?? "";
  return (/saved from url=\(\d+\)(http\S+)/.exec(html) ??
    /href=["']?(http[^"'\s>]+)/i.exec(canonical))?.[1];
}

/** What a person reads in a saved page. Undefined if the HTML is better read as source code. */
export function readPage(
  html: string,
  reading: Job["reading"],
  url = addressOf(html),
): Omit<Contents, "mime"> | undefined {
  const isPublished = PUBLISHED.test(html);
  if (!reading && !isPublished && TEMPLATE.test(html)) return undefined;
  const { markdown } = htmlToMarkdown(withClassMarks(html), { url, article: true });
  if (!reading && markdown.length < (isPublished ? 1 : PROSE_CHARS)) return undefined;
  return {
    text: storedText(markdown || "(The page shows no text.)"),
    remarks: [phrase("file.main-content")],
  };
}
