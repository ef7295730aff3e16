import { fail, ok, type Result, toBase64, utf8 } from "../src/lib";
import type { Clip, ClipKind } from "./messages";
import { readSettings } from "./settings";

const NAME_CHARS = 80;
const KEY_PREFIX = "clip ";

/** Opens the user's Whittle, whose page then takes the clip. `selected` is the selection, where the browser has told it. */
export async function sendClip(
  kind: ClipKind,
  tab: chrome.tabs.Tab,
  selected?: string,
): Promise<Result<void>> {
  const { address } = await readSettings();
  if (!address) return ok(await chrome.runtime.openOptionsPage());
  const clip = await capture(kind, tab, selected).catch(() =>
    fail("The browser does not let extensions read this page."),
  );
  if (!clip.ok) return clip;
  try {
    // In memory, but it outlasts this worker, which may end while the user signs in.
    await chrome.storage.session.set({ [KEY_PREFIX + Date.now()]: clip.value });
  } catch {
    return fail(
      "This is over the limit of 7 MB. Send a selection, or save the page and attach it.",
    );
  }
  await chrome.tabs.create({ url: `${address}new`, windowId: tab.windowId, index: tab.index + 1 });
  return ok(undefined);
}

/** The clips that wait, each given out once. */
export function takeClips(): Promise<Clip[]> {
  return navigator.locks.request("clips", async () => {
    const waiting = await chrome.storage.session.get<Record<string, Clip>>(null);
    await chrome.storage.session.remove(Object.keys(waiting));
    return Object.values(waiting);
  });
}

async function capture(
  kind: ClipKind,
  tab: chrome.tabs.Tab,
  selected?: string,
): Promise<Result<Clip>> {
  const { id: tabId = -1, windowId, title = "", url = "" } = tab;
  const stem =
    [...title.replace(/[\\/:*?"<>|\s]+/g, " ").trim()].slice(0, NAME_CHARS).join("") || "Page";
  const withFile = (ending: string, type: string, base64: string): Result<Clip> =>
    ok({ title, url, file: { name: `${stem}.${ending}`, type, base64 } });
  const inPage = async <T>(func: () => T): Promise<T | undefined> =>
    (await chrome.scripting.executeScript({ target: { tabId }, func }))[0]?.result;

  if (kind === "screenshot") {
    const picture = await chrome.tabs.captureVisibleTab(windowId, { format: "jpeg", quality: 90 });
    return withFile("jpg", "image/jpeg", picture.slice(picture.indexOf(",") + 1));
  }
  if (kind === "selection") {
    // The browser's own copy has lost its line breaks, but it also sees into frames and PDFs.
    const own = await inPage(() => String(getSelection())).catch((error: unknown) => {
      if (selected === undefined) throw error;
    });
    const text = own?.trim() || selected;
    return text
      ? ok({ title, url, text: text.replace(/^/gm, "> ") })
      : fail("Select some text on the page first.");
  }
  const page = await inPage(readDocument);
  if (!page) return fail("This is not a web page. Download the file, and attach it in Whittle.");
  // The mark of UTF-8 outranks whichever encoding the page names.
  return withFile(page.ending, page.type, toBase64(utf8(`\ufeff${page.content}`)));
}

/** Runs in the page, so it can use nothing from outside its own body. The app finds the article in what it returns. */
function readDocument(): { ending: string; type: string; content: string } | undefined {
  if (!document.contentType.includes("html"))
    return /^text\/|json$/.test(document.contentType)
      ? { ending: "txt", type: "text/plain", content: document.body.innerText }
      : undefined;
  // In a document with no window, the copy loads no picture and runs no element's code.
  const copy = document.implementation
    .createHTMLDocument()
    .importNode(document.documentElement, true);
  const unread =
    "script:not([type^='math/']), style, link, noscript, template, iframe, svg, input, [src^='data:']";
  for (const element of copy.querySelectorAll(unread)) element.remove();
  const note = `<!-- saved from url=(0000)${document.baseURI.replaceAll("--", "%2D%2D")} -->`;
  return {
    ending: "html",
    type: "text/html",
    content: `<!doctype html>\n${note}\n${copy.outerHTML}`,
  };
}
