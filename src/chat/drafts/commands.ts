export type CommandName = "new" | "clear" | "summary" | "image" | "import" | "help";

export interface Command {
  name: CommandName;
  label: string;
  /** What follows the name, for a command that takes something. */
  argument?: string;
}

export const COMMANDS: readonly Command[] = [
  { name: "new", label: "Start a new chat" },
  { name: "clear", label: "Clear the context" },
  { name: "summary", label: "Summarise the chat" },
  { name: "image", label: "Generate an image", argument: "description" },
  { name: "import", label: "Bring in a web page", argument: "URL" },
  { name: "help", label: "Help with the composer" },
];

/** The command that the whole text is. Anything else that starts with a slash is a message. */
export function parseCommand(text: string): { command: Command; argument: string } | undefined {
  const [, name, argument = ""] = /^\/([a-z]+)(?:\s+([^]*))?$/.exec(text.trim()) ?? [];
  const command = COMMANDS.find((candidate) => candidate.name === name);
  return command && (command.argument || !argument) ? { command, argument } : undefined;
}
