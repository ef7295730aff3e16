import {
  type Cited,
  citedIn,
  displayTitle,
  type FilePart,
  markAt,
  type Part,
  type Source,
  sourceListMarkdown,
  webAddressOf,
  wordsFor,
} from "../../domain";
import {
  outcomeOf,
  type Share,
  speakerOf,
  stepToMarkdown,
  toBundle,
  toPageTag,
  writtenParts,
} from "../../exchange/share";
import { formatBytes, type JsonObject, toBase64 } from "../../lib";
import { markdownToHtml } from "../markdown/static-html";
import css from "./html-page.css?inline";

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; base-uri 'none'";

function escaped(text: string): string {
  const holder = document.createElement("p");
  holder.textContent = text;
  return holder.innerHTML.replaceAll('"', "&quot;");
}

/** One branch as a page with no script and no request. Its files are inside it, and so is its data, for Import. */
export async function toHtmlPage(share: Share): Promise<string> {
  const { chat, messages } = share;
  const title = displayTitle(chat ?? { title: "" });
  const date = new Date(chat?.createdAt ?? 0).toLocaleDateString(undefined, { dateStyle: "long" });
  const body = [`<header><h1 dir="auto">${escaped(title)}</h1><p>${date}</p></header>`];
  if (chat?.systemPrompt) body.push(folded("System prompt", plain(chat.systemPrompt)));
  for (const message of messages) {
    const parts: string[] = [];
    const cited = citedIn(message.parts);
    for (const part of writtenParts(cited.parts))
      parts.push(withMarks(await partToHtml(part, share), cited));
    if (cited.sources.length > 0) parts.push(await sourcesToHtml(cited.sources));
    const speaker = `<h2 class="speaker">${escaped(speakerOf(message))}</h2>`;
    body.push(`<article class="${message.role}">${speaker}${parts.join("\n")}</article>`);
  }
  return standalonePage(title, body.join("\n"), css, await toPageTag(await toBundle(share)));
}

/** A page around the HTML, with a policy that allows no script and no request. */
export function standalonePage(title: string, html: string, styles = css, tag = ""): string {
  return `<!doctype html>
<html lang="${escaped(document.documentElement.lang)}">
<head>
<meta charset="utf-8">${tag && `\n${tag}`}
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<style>${styles}</style>
</head>
<body><main>
${html}
</main></body>
</html>
`;
}

function withMarks(html: string, cited: Cited): string {
  return html.replace(/<sup>([^<]*)<\/sup>/g, (found, label: string) => {
    const mark = markAt(cited, label);
    if (!mark) return found;
    const { number, source } = mark;
    const address = webAddressOf(source);
    const href = address ? ` href="${escaped(address.href)}" rel="noopener noreferrer"` : "";
    const title = [wordsFor(source).name, source.passage].filter(Boolean).join("\n\n");
    return `<sup><a${href} title="${escaped(title)}">[${number}]</a></sup>`;
  });
}

async function sourcesToHtml(sources: readonly Source[]): Promise<string> {
  const list = await markdownToHtml(sourceListMarkdown(sources));
  return `<h3>Sources</h3>${list.replace("<ol", '<ol aria-label="Sources"')}`;
}

function folded(summary: string, html: string): string {
  return `<details><summary>${escaped(summary)}</summary>${html}</details>`;
}

function plain(text: string): string {
  return `<pre>${escaped(text)}</pre>`;
}

async function partToHtml(part: Part, share: Share): Promise<string> {
  switch (part.type) {
    case "text":
      return markdownToHtml(part.text);
    case "reasoning":
      if (part.step) {
        const { title, details } = stepToMarkdown(part.step);
        return folded(title, await markdownToHtml(details));
      }
      return folded("Reasoning", await markdownToHtml(part.text));
    case "file":
      return fileToHtml(part, share.files.get(part.fileId));
    case "call": {
      const { label, text } = outcomeOf(part);
      const details = `${plain(part.args)}<p>${label}</p>${text && plain(text)}`;
      const files = (part.result?.files ?? []).map((file) =>
        fileToHtml(file, share.files.get(file.fileId)),
      );
      return [
        folded(`Tool call: ${part.name}`, details),
        ...(part.result?.views ?? []).map(imageView),
        ...(await Promise.all(files)),
      ].join("");
    }
  }
}

/** The text of a result says what its other views held, but not what an image showed. */
function imageView({ kind, dataUrl }: JsonObject): string {
  const isImage =
    kind === "image" && typeof dataUrl === "string" && dataUrl.startsWith("data:image/");
  return isImage ? `<p><img alt="The tool's result" src="${escaped(dataUrl)}"></p>` : "";
}

async function fileToHtml({ name, mime, size }: FilePart, blob: Blob | undefined): Promise<string> {
  const data = toBase64(new Uint8Array((await blob?.arrayBuffer()) ?? new ArrayBuffer(0)));
  if (/^image\/[\w+.-]+$/.test(mime))
    return `<p><img alt="${escaped(name)}" src="data:${mime};base64,${data}"></p>`;
  const href = `data:application/octet-stream;base64,${data}`;
  return `<p><a download="${escaped(name)}" href="${href}">${escaped(name)}</a> (${formatBytes(size)})</p>`;
}

/** Opens the browser's print dialog on the page, from which it can be saved as a PDF. */
export function printPage(html: string): void {
  const frame = document.createElement("iframe");
  frame.sandbox.add("allow-same-origin", "allow-modals");
  frame.style.cssText = "position:fixed;width:0;height:0;border:0;visibility:hidden";
  frame.srcdoc = html.replaceAll("<details>", "<details open>");
  frame.onload = () => {
    frame.contentWindow?.addEventListener("afterprint", () => setTimeout(() => frame.remove()));
    frame.contentWindow?.print();
  };
  document.body.append(frame);
}
