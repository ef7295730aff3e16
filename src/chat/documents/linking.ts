import {
  BUILTIN_OWNER,
  defaultSystemPrompt,
  type DocumentRecord,
  documentTitle,
  includesTool,
  type Message,
  newChat,
  sourcesMarkdown,
  textOf,
  toolRef,
  withPlainMarks,
} from "../../domain";
import { type Result, sha256Hex, utf8 } from "../../lib";
import { languageOfText, setInChat } from "../../library";
import type { Documents } from "../../library/documents";
import { mostActiveFirst, type Store } from "../../store";
import { addToDraft } from "../drafts/new-chat";
import { standardForNewChat } from "../drafts/standard-set";

type Sources = Parameters<typeof standardForNewChat>[0];

const TOOLS = ["read_file", "edit_document"].map((name) => toolRef(BUILTIN_OWNER, name));

/** Of a longer passage, the model gets both ends, and can read the rest. */
const QUOTED_CHARS = 4000;

/** Puts the document into the chat, and with it the tools to read and change it. */
async function link(store: Store, id: string, chatId: string): Promise<void> {
  if ((await store.read.get("documents", id))?.chatIds.includes(chatId)) return;
  await setInChat(store, id, chatId, true);
  await store.write((tx) =>
    tx.update("chats", chatId, ({ tools, standard }) => {
      const held = [...tools, ...(standard?.tools ?? [])];
      return { tools: [...tools, ...TOOLS.filter((ref) => !includesTool(held, ref))] };
    }),
  );
}

/**
 * Readies a chat about the document, with the passage quoted in its draft, and resolves to its id.
 * Without `chatId` that is the latest of the document's chats, or else a new one.
 */
export async function discussDocument(
  sources: Sources,
  record: DocumentRecord,
  { chatId, passage }: { chatId?: string; passage?: string },
): Promise<string> {
  const { store } = sources;
  const title = documentTitle(record);
  const id = chatId ?? (await chatFor(sources, record));
  await link(store, record.id, id);
  if (!passage) return id;
  const half = QUOTED_CHARS / 2;
  const shown =
    passage.length > QUOTED_CHARS
      ? `${passage.slice(0, half)} […] ${passage.slice(-half)}`
      : passage;
  const quote = shown.trim().replace(/\r/g, "").replace(/^/gm, "> ");
  await addToDraft(store, id, { text: `In “${title}”:\n${quote}\n\n`, fromOutside: true });
  return id;
}

async function chatFor(sources: Sources, record: DocumentRecord): Promise<string> {
  const { store } = sources;
  const chats = (await store.read.getMany("chats", record.chatIds)).filter((chat) => !!chat);
  const [latest] = chats.filter(({ trashedAt }) => trashedAt === undefined).sort(mostActiveFirst);
  if (latest) return latest.id;
  const systemPrompt = await store.read.setting(defaultSystemPrompt);
  const standard = await standardForNewChat(sources);
  const chat = newChat({
    title: record.title,
    systemPrompt,
    standard,
    projectId: record.projectId,
  });
  return (await store.write((tx) => tx.put("chats", chat))).id;
}

export interface CodeInMessage {
  code: string;
  language: string;
  fileName?: string;
}

/** A document of the message's text, or of a block in it. Asking again gives the same one, as it is by then. */
export async function documentFromMessage(
  documents: Documents,
  message: Message,
  block?: CodeInMessage,
): Promise<Result<string>> {
  const text = block
    ? `${block.code}\n`
    : [textOf(withPlainMarks(message.parts)), sourcesMarkdown(message.parts)]
        .filter(Boolean)
        .join("\n\n");
  const id = (await sha256Hex(utf8(`${message.id} ${text}`))).slice(0, 24);
  const language = block && (block.language ? languageOfText("", text, block.language) : "text");
  const title = block?.fileName ?? "";
  const made = await documents.create({ id, title, text, language, messageId: message.id });
  if (made.ok) await link(documents.store, id, message.chatId);
  return made;
}
