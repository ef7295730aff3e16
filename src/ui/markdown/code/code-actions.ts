import { createContext } from "react";

/** What the surrounding screen lets a code block do. A block shows only the controls that are given. */
export interface CodeActions {
  /** Offered for the languages that have a console. */
  run?: (code: string, language: string) => void;
  /** Gets the whole Markdown text that the block is in, with the user's edit made. */
  edit?: (markdown: string) => void;
  /** Offered for JavaScript and TypeScript. */
  saveAsTool?: (code: string) => void;
  openAsDocument?: (block: { code: string; language: string; fileName?: string }) => void;
}

export const CodeActionsContext = createContext<CodeActions>({});
