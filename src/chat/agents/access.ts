import * as z from "zod/mini";
import { defineSetting, stopped, type ToolRef } from "../../domain";
import { randomBytes, sha256Hex, toBase64Url, utf8 } from "../../lib";
import { changeSetting, type Store } from "../../store";

const TOKEN_ID = "agents:token";
const TOKEN_BYTES = 24;

const accessSchema = z.object({
  on: z.boolean(),
  /** All that serving needs, so it goes on while the vault, which has the token, is locked. */
  tokenHash: z.string(),
  /** Each names one tool, so a module's new tool is not offered unasked. */
  tools: z.array(z.string()),
  prompts: z.boolean(),
});

/** What other agents may use through the `whittle` command. */
type AgentAccess = z.infer<typeof accessSchema>;

export const agentAccess = defineSetting<AgentAccess>("local", "agentAccess", accessSchema, {
  on: false,
  tokenHash: "",
  tools: [],
  prompts: true,
});

function change(store: Store, fields: Partial<AgentAccess>): Promise<void> {
  return changeSetting(store, agentAccess, (access) => ({ ...access, ...fields }));
}

export function agentToken(store: Store): Promise<string | undefined> {
  return store.vault.get(TOKEN_ID);
}

/** Shuts out every agent that has the present token. */
export async function renewAgentToken(store: Store): Promise<void> {
  const token = toBase64Url(randomBytes(TOKEN_BYTES));
  await store.vault.set(TOKEN_ID, token);
  await change(store, { tokenHash: await sha256Hex(utf8(token)) });
}

export async function switchAgents(store: Store, on: boolean): Promise<void> {
  if (on && !(await store.read.setting(agentAccess)).tokenHash) await renewAgentToken(store);
  await change(store, { on });
}

export function offerTool(store: Store, ref: ToolRef, on: boolean): Promise<void> {
  return changeSetting(store, agentAccess, (access) => ({
    ...access,
    tools: [...access.tools.filter((other) => other !== ref), ...(on ? [ref] : [])],
  }));
}

export function offerPrompts(store: Store, prompts: boolean): Promise<void> {
  return change(store, { prompts });
}

/** Stops the calls that a closed tab left behind. Their agents were told so, and wait no more. */
export function stopAgentCalls(store: Store): Promise<void> {
  return store.write(async (tx) => {
    for (const { id, kind, deviceId } of await tx.messagesWithStatus(["waiting"]))
      if (kind === "agent" && deviceId === store.deviceId) await tx.update("messages", id, stopped);
  });
}
