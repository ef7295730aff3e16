import { counted, listed } from "../../lib";
import type { Values } from "./phrase";

export const RECORD_PHRASES = {
  quoted: ({ text }: Values<"text">) => String(text),

  "turn.no-summary": "The model gave no summary, so nothing was replaced.",
  "turn.no-model": "No model is connected yet.",
  "turn.connect-provider": "Connect a provider, then retry. Your message is kept.",
  "turn.unfinished": "The answer could not be finished.",
  "turn.try-again": "Try again.",
  "turn.request-not-made": "The request could not be made.",
  "turn.reload": "Reload the page.",
  "turn.request-stopped": "The request was stopped.",
  "turn.answer-too-large": ({ limit }: Values<"limit">) =>
    `The answer passed the limit of ${limit}, and was stopped there.`,
  "turn.ask-for-less": "Ask for less at a time, or set an output limit in the chat’s parameters.",
  "turn.continue-or-retry": "Continue from here, or retry.",
  "turn.no-text": "The model answered with no text.",
  "turn.try-another": "Try again, or choose another model.",
  "turn.held": "Waiting for the answer above",
  "turn.failed": "This answer failed.",
  "turn.stopped-by-extension":
    "The request was not sent, because something that runs before it failed.",

  "version.conflict": "Edited on two devices at once",
  "version.replaced-by-import": "Replaced by an import",
  "version.from-import": "From an import",
  "version.before-file-change": ({ name }: Values<"name">) => `Before a change to ${name}`,
  "version.before-update": "Before an update from its address",
  "version.improved": "Improved",
  "version.edited": "Edited",
  "version.saved": "Saved by you",
  "version.before-proposal": "Before a proposed change",
  "version.before-restore": "Before a restore",

  "file.guessed-encoding": ({ encoding }: Values<"encoding">) =>
    `Read as ${encoding}. If some letters look wrong, save the file as UTF-8.`,
  "file.blank-pages": ({ blank, pages }: Values<"blank" | "pages">) =>
    `No text on ${blank} of its ${pages} pages. What is scanned or drawn there is not sent.`,
  "file.needs-permission": "The browser needs your permission to read it again.",
  "file.gone": "It cannot be read. It may have been moved or deleted.",

  "import.failed-answer": "This answer failed before it was imported.",
  "import.damaged-message": "This message was damaged in the backup.",

  "backup.needs-permission": ({ folder }: Values<"folder">) =>
    `The browser needs your permission again to write to “${folder}”.`,
  "backup.folder-gone": ({ folder }: Values<"folder">) =>
    `The folder “${folder}” was moved or deleted. Choose it again.`,
  "backup.not-written": ({ folder, cause }: Values<"folder" | "cause">) =>
    `The backup could not be written to “${folder}”: ${cause}`,
  "backup.lacks": ({ records, files }: Values<"records" | "files">) => {
    const lost = Object.entries({ record: Number(records), file: Number(files) }).flatMap(
      ([noun, count]) => (count > 0 ? counted(count, noun) : []),
    );
    return `The backup lacks ${listed(lost)} that this device could not read.`;
  },
};
