import { holdsOutsideContent, type Chat, holdsGuests, type ToolRef } from "../../domain";
import { type JsonObject, sha256Hex, utf8 } from "../../lib";
import type { Reader, Store } from "../../store";
import type { Situation, ToolInfo } from "../../tools";
import type { Dependencies } from "../loop/dependencies";

const identityHash = ({ identity = "" }: ToolInfo): Promise<string> => sha256Hex(utf8(identity));

/** Whether a call may start without asking. The model's calls and those from code both pass here. */
export async function mayRunAlone(
  { store, toolbox: loadToolbox }: Dependencies,
  chat: Chat,
  ref: ToolRef,
  args: JsonObject,
  branch: Situation["branch"],
): Promise<boolean> {
  const toolbox = await loadToolbox();
  // The flag is read anew, as the user may have switched it off while the reply streamed.
  const [tool] = await toolbox.resolve([ref]);
  if (!tool || (await asksEachTime(tool, chat, branch))) return false;
  const isAllowed = runsByFlag(tool, chat) || (await isAllowedInChat(store.read, chat.id, tool));
  return (await toolbox.runsAlone?.(ref, args, { chat, branch, isAllowed })) ?? isAllowed;
}

/**
 * A guest could have asked for this call, however long ago. Or a page or a stranger could have, and
 * it touches what is known of the user. No flag lifts either.
 */
export async function asksEachTime(
  { isPersonal }: Pick<ToolInfo, "isPersonal">,
  chat: Chat,
  branch: Situation["branch"],
): Promise<boolean> {
  if (chat.live !== undefined && holdsGuests(await branch())) return true;
  return isPersonal === true && (chat.source === "share" || holdsOutsideContent(await branch()));
}

function runsByFlag({ autoRun, isNewDefault }: ToolInfo, chat: Chat): boolean {
  return autoRun && !(isNewDefault && !chat.standard);
}

async function isAllowedInChat(read: Reader, chatId: string, tool: ToolInfo): Promise<boolean> {
  const given = (await read.get("allowances", chatId))?.tools.find(({ ref }) => ref === tool.ref);
  return given !== undefined && given.identity === (await identityHash(tool));
}

/** Lets the tool run without asking in this chat, for as long as it stays what it is now. Undefined takes that back. */
export async function setAllowedInChat(
  store: Store,
  chatId: string,
  ref: ToolRef,
  tool: ToolInfo | undefined,
): Promise<void> {
  const given = tool ? [{ ref, identity: await identityHash(tool) }] : [];
  await store.write(async (tx) => {
    const others = (await tx.get("allowances", chatId))?.tools.filter((one) => one.ref !== ref);
    await tx.put("allowances", { id: chatId, tools: [...(others ?? []), ...given] });
  });
}
