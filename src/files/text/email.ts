import PostalMime, { type Address, type Email } from "postal-mime";
import { type Bytes, decodeText, formatBytes, utf8 } from "../../lib";
import { htmlToMarkdown } from "../../lib/html";
import { type Contents, folderOf, type Job, leftOut, type Member, storedText } from "../contents";
import { withClassMarks } from "./class-marks";
import { readPage } from "./page";

function named(addresses: Address | Address[] | undefined): string {
  return [addresses ?? []]
    .flat()
    .map(({ name, address, group }) =>
      group
        ? `${name}: ${named(group)}`
        : name && address
          ? `${name} <${address}>`
          : name || address,
    )
    .join(", ");
}

/** Undoes what an editor does to a message that it saves again. */
function asSent(saved: Bytes): Bytes {
  const isMarked = [0xef, 0xfe, 0xff].includes(saved[0] ?? 0) || saved.subarray(0, 2).includes(0);
  const bytes = isMarked ? utf8(decodeText(saved)) : saved;
  const [lineFeed, carriageReturn] = [10, 13];
  const broken = bytes.includes(lineFeed)
    ? bytes
    : bytes.map((byte) => (byte === carriageReturn ? lineFeed : byte));
  return broken.subarray(broken.findIndex((byte) => byte > 32));
}

/** The messages of a mailbox. They are split as bytes, since each has its own encoding. */
function messagesIn(bytes: Bytes): Bytes[] {
  const letters = new TextDecoder("latin1").decode(bytes);
  if (!letters.startsWith("From ")) return [bytes];
  const starts = [...letters.matchAll(/(?<=^|\n)From \S+ .*\d{4}.*\r?\n(?=[\w-]+:)/g)];
  return starts.map((start, at) =>
    bytes.subarray(start.index + start[0].length, starts[at + 1]?.index),
  );
}

function textOf(email: Email): string {
  const fields = {
    From: named(email.from),
    To: named(email.to),
    Cc: named(email.cc),
    Bcc: named(email.bcc),
    // As the sender wrote it, with their time zone.
    Date: email.headers.find(({ key }) => key === "date")?.value,
    Subject: email.subject,
  };
  const head = Object.entries(fields).flatMap(([name, value]) =>
    value ? `${name}: ${value}` : [],
  );
  // A person is shown the HTML, and the plain form is often only a stub.
  const body =
    (email.html && htmlToMarkdown(withClassMarks(email.html)).markdown) || (email.text ?? "");
  return `${head.join("\n")}\n\n${body.replace(/\r\n?/g, "\n").trim()}`;
}

/** One message, a mailbox, or a page saved as MHTML. What is attached to a message becomes a member. */
export async function readEmail(bytes: Bytes, job: Job): Promise<Contents> {
  const texts: string[] = [];
  const members: Member[] = [];
  const taken = new Set<string>();
  let pictures = 0;
  for (const message of messagesIn(asSent(bytes))) {
    const email = await PostalMime.parse(message);
    const url = email.headers.find(({ key }) => key === "snapshot-content-location")?.value;
    if (email.html && (url ?? /\.mht(?:ml)?$/i.test(job.name)))
      return { mime: "multipart/related", ...readPage(email.html, "page", url) };

    texts.push(textOf(email));
    for (const { filename, content, related, mimeType } of email.attachments) {
      if (related && mimeType.startsWith("image/")) pictures++;
      const fallback = mimeType === "message/rfc822" ? "message.eml" : "attachment";
      const own = (filename ?? "").split(/[/\\]/).at(-1)?.replace(/^\.+$/, "") || fallback;
      let name = own;
      for (let copy = 2; taken.has(name); copy++) name = `${copy} ${own}`;
      taken.add(name);
      const data = typeof content === "string" ? utf8(content) : new Uint8Array(content);
      const path = `${folderOf(job.name)}/${name}`;
      members.push(...(await job.readInside(path, data)));
      texts.push(`[Attached: ${JSON.stringify(path)}, ${formatBytes(data.length)}]`);
    }
  }
  return {
    mime: "message/rfc822",
    text: storedText(texts.join("\n\n")),
    members,
    remarks: leftOut({ picture: pictures, "attached file": taken.size - pictures }),
  };
}
