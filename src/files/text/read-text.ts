import { phrase } from "../../domain";
import { type Bytes, fail, ok, type Result } from "../../lib";
import { type Contents, forTools, type Job, storedText } from "../contents";
import { decodeAnyText } from "./encoding";

const MIMES = new Map([
  ["csv", "text/csv"],
  ["tsv", "text/tab-separated-values"],
  ["xls", "text/csv"],
  ["json", "application/json"],
  ["md", "text/markdown"],
  ["html", "text/html"],
  ["htm", "text/html"],
  ["xhtml", "text/html"],
  ["xml", "application/xml"],
  ["svg", "image/svg+xml"],
]);

const HEADERS = /^(?:From \S+ .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*){2,}/;
const HEAD_CHARS = 20_000;

function isEmail(text: string, extension: string): boolean {
  const headers = HEADERS.exec(text.trimStart().slice(0, HEAD_CHARS))?.[0];
  if (headers === undefined) return false;
  return (
    /^(?:eml|mbox|mht|mhtml)$/.test(extension) ||
    (!extension && /^(?:mime-version|message-id):/im.test(headers))
  );
}

/** The reading of a format that is written as text, but that nobody reads as it is written. */
async function readFormat(
  bytes: Bytes,
  text: string,
  extension: string,
  job: Job,
): Promise<Result<Contents> | undefined> {
  if (/^(?:xls|xlsx|fods)$/.test(extension) && /^\s*(?:<|MIME-Version)/.test(text))
    return (await import("../workbook/workbook")).readOldWorkbook(text, job);
  if (isEmail(text, extension)) return ok(await (await import("./email")).readEmail(bytes, job));
  if (extension === "ipynb") {
    const notebook = await (await import("./notebook")).readNotebook(text);
    return notebook && ok(notebook);
  }
  if (MIMES.get(extension) !== "text/html" || job.reading === "source") return undefined;
  const page = (await import("./page")).readPage(text, job.reading);
  return page && ok({ ...page, mime: "text/html", reading: "page" });
}

/** Any file without a signature. Text, code and CSV stay as written, but in UTF-8 with plain line breaks. */
export async function readText(bytes: Bytes, job: Job): Promise<Result<Contents>> {
  const decoded = decodeAnyText(bytes, job.locales);
  if (!decoded) return ok(forTools());
  const { encoding, guessed } = decoded;
  // eslint-disable-next-line no-control-regex -- DOS programs end a file with Ctrl-Z.
  const text = decoded.text.replace(/\r+\n|\r/g, "\n").replace(/^\ufeff|\x1a$/g, "");
  if (!/\S/.test(text)) return fail("has no text in it, so there is nothing to attach.");
  const extension = /\.([^./]+)$/.exec(job.name)?.[1]?.toLowerCase() ?? "";
  const doubt = guessed && { note: phrase("file.guessed-encoding", { encoding }) };

  const format = await readFormat(bytes, text, extension, job);
  // A message names its own encodings.
  if (format?.ok && format.value.mime !== "message/rfc822")
    return ok({ ...doubt, ...format.value });
  if (format) return format;
  const mime = MIMES.get(extension) ?? "text/plain";
  const clean = encoding === "utf-8" && !guessed && text === decoded.text;
  return ok({
    mime,
    text: clean ? { chars: text.length } : storedText(text),
    ...(mime === "text/html" && { reading: "source" }),
    ...doubt,
  });
}
