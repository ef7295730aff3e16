import { type KeyboardEvent, useState } from "react";
import { COMMANDS } from "../../chat";
import type { McpServer } from "../../domain";
import { isComposing } from "../kit/keyboard/keys";
import { useLoaded, useServices } from "../kit/services";

import type { Wanted } from "../mcp/from-server";

const MOST_SHOWN = 8;
const LOOK_BACK_CHARS = 300;

export interface Suggestion {
  /** What takes the place of the word before the caret. */
  insert: string;
  label: string;
  hint: string;
  /** Follows the insertion. */
  run?: () => void;
}

export interface Suggestions {
  items: readonly Suggestion[];
  active: number;
  accept: (item: Suggestion) => void;
  /** True if the key was for the list. */
  handleKey: (event: KeyboardEvent) => boolean;
}

/** Completes commands and servers' prompts after `/` at the start, and tool names after `@`. */
export function useSuggestions(
  text: string,
  caret: number,
  replace: (from: number, insert: string) => void,
  servers: readonly McpServer[],
  onPrompt: (wanted: Wanted) => void,
): Suggestions {
  const { toolbox } = useServices();
  const before = text.slice(Math.max(0, caret - LOOK_BACK_CHARS), caret);
  const command =
    caret === text.length && text.length === before.length ? /^\/[^\s/]*$/.exec(before) : null;
  const mention = /(?<=^|\s)@(?:fn:((?:[^\s,]+,)*))?([^\s,:@]*)$/.exec(before);
  const word = (command ?? mention)?.[0] ?? "";
  const wantsTools = mention !== null;
  const tools = useLoaded(
    async () =>
      wantsTools
        ? toolbox()
            .then((box) => box.list())
            .catch(() => [])
        : [],
    [toolbox, wantsTools],
  );

  let found: Suggestion[] = [];
  if (command)
    found = COMMANDS.filter(({ name }) => `/${name}`.startsWith(word)).map(
      ({ name, label, argument }) => ({
        insert: `/${name}${argument ? " " : ""}`,
        label: `/${name}`,
        hint: label,
      }),
    );
  for (const server of command ? servers : [])
    for (const prompt of server.prompts ?? []) {
      const label = `/${prompt.name}`;
      if (`${label}/${server.name}`.toLowerCase().includes(word.toLowerCase()))
        found.push({
          insert: "",
          label,
          hint: `${server.name}: ${prompt.title ?? prompt.description}`,
          run: () => onPrompt({ server, prompt }),
        });
    }
  if (mention) {
    const [, earlier = "", typed = ""] = mention;
    const sought = word === "@fn" ? "" : typed.toLowerCase();
    found = [...new Map((tools ?? []).toReversed().map((tool) => [tool.name, tool])).values()]
      .reverse()
      .filter(({ name }) => name.toLowerCase().includes(sought))
      .map(({ name, description }) => ({
        insert: `@fn:${earlier}${name} `,
        label: name,
        hint: description,
      }));
  }

  const [state, setState] = useState({ word, active: 0, dismissed: false });
  const { active, dismissed } = state.word === word ? state : { active: 0, dismissed: false };
  // With the word typed in full there is nothing to complete, and Enter must send.
  const complete = found.some(({ insert }) => insert.trim() === word);
  const items =
    dismissed || complete ? [] : found.slice(0, MOST_SHOWN + (command ? COMMANDS.length : 0));
  function accept({ insert, run }: Suggestion): void {
    replace(caret - word.length, insert);
    run?.();
  }

  function handleKey(event: KeyboardEvent): boolean {
    const item = items[active];
    if (!item || isComposing(event) || event.shiftKey) return false;
    const step = { ArrowDown: 1, ArrowUp: items.length - 1 }[event.key];
    if (step !== undefined) setState({ word, active: (active + step) % items.length, dismissed });
    else if (event.key === "Escape") setState({ word, active, dismissed: true });
    else if (event.key === "Enter" || event.key === "Tab") accept(item);
    else return false;
    event.preventDefault();
    return true;
  }

  return { items, active, accept, handleKey };
}
