import { counted, listed } from "../../lib";
import type { Source, Step } from "../sources";

/** Gemini gives every page an address here, and the page's own host as its title. */
const GEMINI_REDIRECTS = /^vertexaisearch\.cloud\.google\.com$/;

/** The source's address, if it may be a link. */
export function webAddressOf({ url = "" }: Source): URL | undefined {
  return /^https?:\/\//i.test(url) && URL.canParse(url) ? new URL(url) : undefined;
}

/** The same for two citations of one page, file or message. */
export function identityOf({ url, fileName, page, chatId, messageId, title }: Source): string {
  return url ?? JSON.stringify([fileName, page, chatId, messageId, fileName ? "" : title]);
}

/** What to call a source, and where it is from. `place` is empty if it would only repeat `name`. */
export function wordsFor(source: Source): { name: string; place: string } {
  const { url, fileName, page, chatId } = source;
  const address = webAddressOf(source);
  const host = address?.host.replace(/^www\./, "").replace(GEMINI_REDIRECTS, "via Google");
  const inFile = fileName && (page === undefined ? fileName : `${fileName}, page ${page}`);
  const place = host ?? inFile ?? url ?? (chatId === undefined ? "" : "An earlier chat");
  const title = source.title?.replace(/\s+/g, " ").trim() ?? "";
  const path = address?.pathname.replace(/\/$/, "") ?? "";
  if (!title) return { name: place + path || "Unnamed source", place: "" };
  return { name: title, place: title === place ? "" : place };
}

/** A provider's own step in one line, such as: Searched the web for “tides”. */
export function stepTitle(
  { action, queries = [], sources = [], error }: Step,
  running = false,
): string {
  const verb = (ongoing: string, ended: string, failed: string): string =>
    error === undefined ? (running ? ongoing : ended) : failed;
  if (action === "code") return verb("Running code", "Ran code", "Could not run code");
  if (action === "read") {
    const [page, another] = sources;
    const what = another ? counted(sources.length, "page") : page ? wordsFor(page).name : "a page";
    return `${verb("Reading", "Read", "Could not read")} ${what}`;
  }
  if (action !== "search") return "The provider used a tool of its own";
  const asked = queries.length > 0 ? ` for ${listed(queries.map((query) => `“${query}”`))}` : "";
  return `${verb("Searching", "Searched", "Could not search")} the web${asked}`;
}
