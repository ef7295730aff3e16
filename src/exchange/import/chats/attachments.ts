import { type FilePart, LIMITS, type TextPart } from "../../../domain";
import { decodeBase64, inertBlob } from "../../../lib";
import { blobOf } from "../archive";
import type { Job } from "../job";
import { noteLeft } from "../report";
import type { SourceFile } from "../source-chat";

/** Exports name their files `.dat`, or not at all, so the type is read from the first bytes. */
const MARKS: readonly [mime: string, mark: RegExp][] = [
  ["image/png", /^.PNG/s],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8/],
  ["image/webp", /^RIFF....WEBP/s],
  ["application/pdf", /^%PDF-/],
];

const MISSING_ATTACHMENTS = "Attachments that are not in the export";

/** Stores the attachment. One that the export does not hold becomes a line that says so. */
export async function storeAttachment(job: Job, file: SourceFile): Promise<FilePart | TextPart> {
  const text = file.text ? new Blob([file.text], { type: "text/plain" }) : undefined;
  const original = await originalOf(job, file);
  const blob = original ?? text;
  if (!blob || blob.size > LIMITS.attachmentBytes) {
    // An image on the web is kept as a link, which loads only on a click.
    if (/^https?:\/\/[^\s<>]+$/.test(file.url ?? ""))
      return { type: "text", text: `[${file.name.replace(/[[\]]/g, "")}](<${file.url}>)` };
    noteLeft(job.report, blob ? "Attachments that are too large" : MISSING_ATTACHMENTS, file.name);
    const why = blob ? "was too large to import" : "was not in the export";
    return { type: "text", text: `[The attachment “${file.name}” ${why}.]` };
  }

  const bytes = new Uint8Array(await blob.arrayBuffer());
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  const marked = original && MARKS.find(([, mark]) => mark.test(start))?.[0];
  const ownText = marked ? undefined : utf8Text(bytes);
  const name =
    file.name.includes(".") || !marked ? file.name : `${file.name}.${marked.split("/")[1]}`;
  const isImage = marked?.startsWith("image/");
  if (!isImage && ownText === undefined && !text) {
    const attached = await job.attach?.(new File([blob], name));
    job.signal.throwIfAborted();
    if (attached) return attached;
    job.report.unreadFiles++;
  }

  const stated = original && [file.mime, original.type].find((type) => type?.includes("/"));
  // An image goes to the model as it is, and one of another kind would fail every request.
  const mime =
    ownText === undefined
      ? marked || (!stated?.startsWith("image/") && stated) || "application/octet-stream"
      : stated || "text/plain";
  const fileId = await job.batches.putFile(inertBlob(blob, mime));
  const part: FilePart = { type: "file", fileId, name, mime, size: blob.size };
  if (ownText !== undefined) return { ...part, textId: fileId, textChars: ownText.length };
  if (isImage)
    return file.width && file.height ? { ...part, width: file.width, height: file.height } : part;
  if (!text) return part;
  return { ...part, textId: await job.batches.putFile(text), textChars: file.text?.length };
}

async function originalOf(
  job: Job,
  { blob, url, memberId }: SourceFile,
): Promise<Blob | undefined> {
  if (blob) return blob;
  const member = memberId === undefined ? undefined : job.attachment(memberId);
  if (member) return blobOf(member, LIMITS.attachmentBytes);
  const [header, type] = /^data:([^;,]*)[^,]*;base64,/.exec(url?.slice(0, 200) ?? "") ?? [];
  const bytes = url && header ? decodeBase64(url.slice(header.length)) : undefined;
  return bytes && new Blob([bytes], { type });
}

function utf8Text(bytes: Uint8Array): string | undefined {
  try {
    return bytes.includes(0) ? undefined : new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
