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

  "hook.stopped": ({ title }: Values<"title" | "moduleId">) =>
    `Not sent, because the hook “${title}” failed.`,
  "hook.failed": ({ title, cause }: Values<"title" | "cause">) =>
    `The hook “${title}” failed, and changed nothing. ${cause}`,

  "version.before-model": "Before a model rewrote it",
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
  "search.slow-embedding": "The embedding model did not answer in time.",
  "search.index-failed": "The index could not be stored in this browser.",

  "file.scanned":
    "It has no text, so it is probably a scan. A model that reads PDFs or sees images gets its pages.",
  "file.audio":
    "A model that hears gets the recording. Any other gets a transcript, if one can be made.",
  "file.for-tools": "The model cannot read this file, but its tools can.",
  "file.old-office": "To have it read, save it as DOCX, PPTX or EML.",
  "file.unread-image": "To let the model see it, save it as JPEG or PNG.",
  "file.unsolved": ({ count }: Values<"count">) =>
    `It has no result for ${counted(Number(count), "formula")}. Save it in a spreadsheet program to calculate them.`,
  "file.lost-marks": "Some cells have struck or raised text, which the model gets as plain text.",
  "file.hidden-sheets": "Hidden sheets are included.",
  "file.tracked-changes": "Tracked changes count as accepted.",
  "file.main-content": "Menus, scripts and the like are left out.",
  "file.pdf-text": ({ tables }: Values<"tables">) =>
    `Its text lacks pictures, strike-outs and the shape of formulas.${tables ? " Table columns were guessed from positions." : ""}`,
  "file.left-out": (counts: Values<string>) =>
    `Not in its text: ${listed(Object.entries(counts).map(([noun, count]) => counted(Number(count), noun)))}.`,
  "file.ignored-paths": ({ paths }: Values<"paths">) => `Left out as ignored or private: ${paths}.`,
  "file.unsafe-paths": ({ paths }: Values<"paths">) =>
    `Left out as links, copies or paths outside the folder: ${paths}.`,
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
