import { useContext } from "react";
import type { SentFile } from "../../chat";
import { type FilePart, isImage, type Phrase } from "../../domain";
import { messageOf } from "../../lib";
import { EXACT_CSV } from "../../lib/tables";
import { useLoaded, useServices } from "../kit/services";
import { ChatControlsContext } from "../open-chat/chat-controls";
import { openChat } from "../open-chat/open-chat";
import type { Unsent } from "./file-view";
import { type GetFile, useGetFile } from "./stored-file";

/** What there is to show of a file. */
export interface Shown {
  text?: Blob;
  /** A workbook's sheets, as CSV. */
  tables: { name: string; csv: Blob }[];
  note?: Phrase;
  remarks?: Phrase[];
  /** Why it could not be read. */
  error?: string;
}

const isWorkbook = (mime: string): boolean => /spreadsheet|excel/.test(mime);

async function stored(getFile: GetFile, file: FilePart): Promise<Shown> {
  const sheets = isWorkbook(file.mime) ? (file.members ?? []) : [];
  const tables = await Promise.all(
    sheets.map(async ({ name, fileId }) => ({ name, csv: (await getFile(fileId)) ?? new Blob() })),
  );
  const text = file.textId ? await getFile(file.textId) : undefined;
  if (text && /^text\/(?:csv|tab-separated)/.test(file.mime)) tables.push({ name: "", csv: text });
  return { text, tables, note: file.note, remarks: file.remarks };
}

/** For a file that a tool wrote, which nothing has read yet. */
async function readNow(blob: Blob, name: string): Promise<Shown> {
  const { readContents } = await import("../../files/read-attachment");
  const read = await readContents(new File([blob], name));
  if (!read.ok) return { tables: [], error: read.error };
  const { mime, text, members = [], note, remarks } = read.value;
  const sheets = members.filter(({ contents }) => isWorkbook(mime) && contents.mime === EXACT_CSV);
  const tables = sheets.map(({ path, data }) => ({ name: path, csv: new Blob([data]) }));
  return text ? { text: text.blob ?? blob, tables, note, remarks } : { tables };
}

/** The file's text, tables and notes; undefined while they load. */
export function useContents(file: FilePart, blob: Blob | null | undefined): Shown | undefined {
  const getFile = useGetFile();
  return useLoaded(async () => {
    if (blob === undefined) return undefined;
    const isUnread = blob?.size && !file.textId && !file.note && !isImage(file);
    const reading = isUnread ? readNow(blob, file.name) : stored(getFile, file);
    return reading.catch((error: unknown) => ({ tables: [], error: messageOf(error) }));
    // eslint-disable-next-line react-hooks/exhaustive-deps -- A message's parts are new objects whenever it is read.
  }, [getFile, blob, file.textId, file.name]);
}

/** The file as the open chat's next request would hold it: undefined while that loads, and null if it would not. */
export function useSentFile(
  file: FilePart,
  unsent: Unsent | undefined,
): SentFile | null | undefined {
  const { store, turns } = useServices();
  const controls = useContext(ChatControlsContext);
  const [isInChat, model] = [controls !== undefined, controls?.model];
  return useLoaded(async () => {
    const chat = openChat.get();
    if (!chat || !isInChat) return null;
    const leafId = (await store.read.get("chats", chat.id ?? ""))?.leafId ?? null;
    const { files = [], parentId = leafId } = unsent ?? {};
    return (await (await turns()).fileAsSent(chat.setup, { parentId, files, model }, file)) ?? null;
    // eslint-disable-next-line react-hooks/exhaustive-deps -- As above.
  }, [store, turns, isInChat, model, file.fileId, file.textId, file.reading]);
}
