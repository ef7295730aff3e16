import type { Format } from "../import/source-chat";
import { aiStudio } from "./ai-studio";
import { bigAgi } from "./big-agi";
import { chatgpt } from "./chatgpt/chatgpt";
import { claude } from "./claude/claude";
import { deepSeek } from "./deepseek";
import { grok } from "./grok";
import { libreChat } from "./librechat";
import { llamaCpp } from "./llama-cpp";
import { messageList } from "./message-list";
import { nextChat } from "./nextchat";
import { openWebUi } from "./open-webui";

/** The first that recognises a conversation reads it, so those with the loosest tests come last. */
export const FORMATS: readonly Format[] = [
  deepSeek,
  chatgpt,
  grok,
  aiStudio,
  llamaCpp,
  libreChat,
  openWebUi,
  nextChat,
  claude,
  bigAgi,
  messageList,
];
