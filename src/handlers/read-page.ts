import { failureText } from "../domain";
import { fail, messageOf, ok, type Result } from "../lib";
import { openPage } from "./open-page";
import { readReply } from "./replies/read-reply";

/** A public page as Markdown, through the proxy if there is one. */
export async function readPage(
  baseUrl: URL,
  url: string,
  signal: AbortSignal,
): Promise<Result<string>> {
  const address = url.trim().replace(/^(?=[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$))/, "https://");
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
    return fail(`“${url}” is not a web address. It must start with https:// or http://.`);

  let text = "";
  try {
    const page = await openPage(new URL(address), { baseUrl, signal });
    if (!page.ok) return fail(failureText(page.error, "\n"));
    for await (const event of readReply(page.value, { baseUrl, signal, wholePage: true })) {
      if (event.type === "failed") return fail(failureText(event.failure, "\n"));
      if (event.type === "file")
        return fail(
          `That address is a file (${event.file.type || "of an unknown type"}), not a page. The user can bring it into the chat with /import ${address}`,
        );
      text += event.text;
    }
  } catch (error) {
    return fail(messageOf(error));
  }
  return ok(text);
}
