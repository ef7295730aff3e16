import { LIMITS } from "../../domain";
import { formatBytes, isObject, type JsonObject, messageOf } from "../../lib";
import { FORMATS } from "../formats/formats";
import { addSourceChat, nameOf } from "./chats/add-chat";
import { addSourceProject } from "./chats/add-project";
import { label, object } from "./fields";
import type { Job } from "./job";
import { noteLeft, noteOnce, noteSkipped, noteSource } from "./report";
import type { Format, SourceChat } from "./source-chat";

export const PROBLEMS = {
  invalid: "It is not valid JSON",
  "too-large": `It is over the limit of ${formatBytes(LIMITS.importConversationBytes)} for one conversation`,
};

const MOST_DOUBTFUL = 200;

export interface ItemReader {
  /** A conversation, a project, a list of messages, or one message of those that follow each other. */
  take(value: unknown, chars: number): Promise<void>;
  refuse(problem: keyof typeof PROBLEMS): void;
  /** No further message follows those so far. */
  endList(): Promise<void>;
  recognised(): boolean;
}

/** Reads the items or lines of one file. Those of no known shape count as skipped only if others are known. */
export function createItemReader(job: Job, fileName: string): ItemReader {
  const { report } = job;
  let position = 0;
  let recognised = false;
  const doubtful: [name: string, reason: string][] = [];
  let unlisted = 0;
  let gathered: { format: Format; rows: JsonObject[]; chars: number } | undefined;

  function skip(value: unknown, reason: string): void {
    const { title, name: own, topic } = object(value);
    const name = label(title, own, topic) ?? `Item ${position}`;
    if (recognised) noteSkipped(report, "chat", name, reason);
    else if (doubtful.length < MOST_DOUBTFUL) doubtful.push([name, reason]);
    else unlisted++;
  }

  function recognise(format: Format): void {
    recognised = true;
    noteSource(report, format.name);
    for (const [name, reason] of doubtful.splice(0)) noteSkipped(report, "chat", name, reason);
    for (; unlisted > 0; unlisted--) noteSkipped(report, "chat", "An item", "It could not be read");
  }

  async function takeChat(format: Format, value: JsonObject, chars: number): Promise<void> {
    recognise(format);
    const left: string[] = [];
    let chat: SourceChat;
    try {
      chat = format.read(value, { fileName, leave: (what) => left.push(what) });
    } catch (error) {
      return skip(value, `It could not be read (${messageOf(error)})`);
    }
    const name = left.length > 0 ? nameOf(chat) : "";
    for (const what of left) noteLeft(report, what, name);
    await addSourceChat(job, format.id, chat, chars);
  }

  async function takeProject(value: JsonObject, chars: number): Promise<boolean> {
    const leave = (what: string): void => noteLeft(report, what, label(value.name) ?? "A project");
    for (const format of FORMATS) {
      const project = format.readProject?.(value, { fileName, leave });
      if (project === undefined) continue;
      recognise(format);
      if (!project) return true;
      await addSourceProject(job, format.id, project, chars);
      noteOnce(
        report,
        `A chat joins its project only if the export says which that is, and ${format.name}’s seldom does. Move the others from their menus.`,
      );
      return true;
    }
    return false;
  }

  async function endList(): Promise<void> {
    const { format, rows = [], chars = 0 } = gathered ?? {};
    gathered = undefined;
    if (!format?.rows) return;
    if (chars <= LIMITS.importConversationBytes)
      return takeChat(format, format.rows.join(rows), chars);
    recognise(format);
    skip(rows[0], PROBLEMS["too-large"]);
  }

  async function takeRow(row: JsonObject, chars: number): Promise<boolean> {
    const format = FORMATS.find((each) => each.rows?.kindOf(row));
    if (!format) return false;
    if (format !== gathered?.format || format.rows?.kindOf(row) === "head") await endList();
    gathered ??= { format, rows: [], chars: 0 };
    gathered.chars += chars;
    if (gathered.chars <= LIMITS.importConversationBytes) gathered.rows.push(row);
    return true;
  }

  return {
    recognised: () => recognised,
    endList,
    refuse(problem) {
      position++;
      recognised ||= problem === "too-large";
      skip(undefined, PROBLEMS[problem]);
    },
    async take(item, chars) {
      position++;
      const value = Array.isArray(item) ? { messages: item } : item;
      if (isObject(value)) {
        const format = FORMATS.find((each) => each.recognises(value));
        if (format) return endList().then(() => takeChat(format, value, chars));
        if ((await takeRow(value, chars)) || (await takeProject(value, chars))) return;
      }
      skip(value, "It is not a conversation of a known format");
    },
  };
}
