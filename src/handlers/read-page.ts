import { failureText, pageAddress } from "../domain";
import { fail, messageOf, ok, type Result } from "../lib";
import { openPage } from "./open-page";
import { readReply } from "./replies/read-reply";
import { readThroughService, type Site } from "./search/web-search";

/** A public page as Markdown, or the file that is there. `url` is where its redirects ended. */
export async function readPage(
  site: Site,
  written: string,
  signal: AbortSignal,
): Promise<Result<{ url: string; content: string | File }>> {
  const address = pageAddress(written);
  if (!address)
    return fail(`“${written}” is not a web address. It must start with https:// or http://.`);

  const { baseUrl } = site;
  const readElsewhere = (url: URL): Promise<Result<string> | undefined> =>
    readThroughService(site, url, signal);
  try {
    const page = await openPage(address, { baseUrl, signal, readElsewhere });
    if (!page.ok) return fail(failureText(page.error, "\n"));
    const url = page.value.url.href;
    let text = "";
    for await (const event of readReply(page.value, { baseUrl, signal, wholePage: true })) {
      if (event.type === "failed") return fail(failureText(event.failure, "\n"));
      if (event.type === "file") return ok({ url, content: event.file });
      text += event.text;
    }
    return ok({ url, content: text });
  } catch (error) {
    return fail(messageOf(error));
  }
}
