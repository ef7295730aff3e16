import { type Builtin, takes, textParameter } from "../builtin";

// Both may run by themselves: one only adds a document, and the other only proposes.

const NO_CHAT = { ok: false, text: "A document can be written only from within a chat." };

export const createDocument: Builtin = {
  name: "create_document",
  description:
    "Writes a document that the user can edit beside the chat. Use it for long text, code or a " +
    "web page that is to be kept or revised, and not for ordinary answers.",
  parameters: takes({
    title: textParameter("For code or HTML, a file name such as app.py"),
    text: textParameter("Markdown, or the code"),
  }),
  automatic: true,
  sandboxed: false,
  usesFiles: true,
  async run({ title, text }, { chatId }, { documents }) {
    return chatId
      ? (await documents()).write(chatId, { title: String(title), text: String(text) })
      : NO_CHAT;
  },
};

export const editDocument: Builtin = {
  name: "edit_document",
  description:
    "Proposes a change to a document, for the user to accept or reject. Make one call for each passage.",
  parameters: takes({
    title: { type: "string" },
    find: textParameter("Exact text that occurs once. Empty adds to the end"),
    replace: { type: "string" },
  }),
  automatic: true,
  sandboxed: false,
  usesFiles: true,
  async run({ title, find, replace }, { chatId }, { documents }) {
    const edit = { title: String(title), find: String(find), replace: String(replace) };
    return chatId ? (await documents()).edit(chatId, edit) : NO_CHAT;
  },
};
