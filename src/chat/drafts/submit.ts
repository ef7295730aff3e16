import { type ChatSetup, type ModelRef, NEW_CHAT_DRAFT, type ToolRef } from "../../domain";
import { fail, ok, type Result } from "../../lib";
import type { Outgoing, Recipient, Sent } from "../commands/send";
import type { Dependencies } from "../loop/dependencies";
import { type CommandName, parseCommand } from "./commands";
import type { DraftSession } from "./draft-session";
import { describeUnknownTools, mentionedUrls } from "./mentions";
import { sizeProblem } from "./message-size";

/** `auto` lets commands and web handlers take the message. */
export type SendRoute = "auto" | "model" | "nobody";

/** What the user chose for the next message alone. */
export interface SendChoices {
  /** The models to ask side by side. */
  compare?: readonly ModelRef[];
  forceTool?: ToolRef;
}

export interface Submission {
  draft: DraftSession;
  setup: ChatSetup;
  model: ModelRef | undefined;
  choices: SendChoices;
  route: SendRoute;
  /** The text when Send was pressed. What was typed while a file was being read is not sent. */
  pressedAt: string;
  /** The ids of the modules whose hooks it is to go without. */
  without?: readonly string[];
  runCommand: (name: CommandName) => void;
  /** Reports a fault that did not keep the message from going. */
  warn: (problem: string) => void;
  /** Shows the module at a URL. Resolves to its id, or to undefined if the user declines it. */
  review: (url: string) => Promise<string | undefined>;
}

/** Sends the draft, or runs it as a command. Resolves to the chat's id if a message was stored. */
export async function submit(
  { handlers, models }: Dependencies,
  send: (outgoing: Outgoing) => Promise<Sent>,
  submission: Submission,
): Promise<Result<string | undefined>> {
  const { draft, setup, choices, route, pressedAt } = submission;
  const current = draft.content.get();
  const content = current.text.startsWith(pressedAt) ? { ...current, text: pressedAt } : current;
  const { text, files, outside } = content;
  if (!text.trim() && files.length === 0) return ok(undefined);
  const tooLarge = sizeProblem(text);
  if (tooLarge) return fail(`${tooLarge} Shorten it, or attach it as a file.`);

  const { command, argument } = (route === "auto" && parseCommand(text)) || {};
  if (command?.argument && !argument)
    return fail(`Write a ${command.argument} after /${command.name}.`);
  if (command && !command.argument) {
    draft.change({ text: "" });
    submission.runCommand(command.name);
    return ok(undefined);
  }

  const handler = route === "auto" ? await (await handlers()).match(text, "user") : undefined;
  if (command?.name === "import" && !handler)
    return fail("/import needs a whole address, starting with https:// or http://.");
  const model = submission.model ?? (await models.defaultModel());
  let recipient: Recipient = {
    to: "models",
    models: choices.compare ?? [model],
    forceTool: choices.forceTool,
  };
  if (route === "nobody") recipient = { to: "nobody" };
  else if (handler) recipient = { to: "handler", url: handler.url };
  else if (command?.name === "image") recipient = { to: "image" };

  const tools: string[] = [];
  for (const url of handler ? [] : mentionedUrls(text)) {
    if (outside?.includes(url)) continue;
    const moduleId = await submission.review(url);
    if (!moduleId) return ok(undefined);
    tools.push(moduleId);
  }

  const draftId = draft.id();
  const chatId = draftId === NEW_CHAT_DRAFT ? undefined : draftId;

  // A save that is still due would otherwise land after the send, and bring the draft back.
  await draft.save();
  const sent = await send({
    chatId,
    setup: { ...setup, model },
    text,
    outside,
    files,
    tools,
    recipient,
    draftId,
    without: submission.without,
  });
  draft.sent(content, sent.chatId);
  const warning = describeUnknownTools(sent.unknownTools);
  if (warning) submission.warn(warning);
  return ok(sent.chatId);
}
