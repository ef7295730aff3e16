import github from "./github.ts.txt?raw";
import guard from "./guard.ts.txt?raw";
import loan from "./loan.ts.txt?raw";
import memory from "./memory.ts.txt?raw";
import redactor from "./redactor.ts.txt?raw";
import searchFiles from "./search-files.ts.txt?raw";
import tasks from "./tasks.ts.txt?raw";
import weather from "./weather.ts.txt?raw";

/** Modules to copy from. Each shows one part of what a tool can do. */
export const EXAMPLES = [
  { title: "Weather forecast", shows: "Calls a public API and returns a table", source: weather },
  { title: "Memory", shows: "Three tools that keep facts between chats", source: memory },
  { title: "GitHub issues", shows: "Uses a secret token", source: github },
  { title: "Search attachments", shows: "Reads the chat's files", source: searchFiles },
  { title: "Loan calculator", shows: "Computes exactly and draws a chart", source: loan },
  { title: "Redactor", shows: "Hooks that keep private data from models", source: redactor },
  { title: "Call guard", shows: "A hook that refuses risky calls", source: guard },
  { title: "Tasks", shows: "Actions on a chat, a message and a document", source: tasks },
];

/** What the editor holds for a new tool. */
export const STARTER = `/**
 * Counts the words in a text.
 * @param text The text to count
 */
export function count_words(text: string) {
  return text.match(/\\S+/g)?.length ?? 0;
}
`;
