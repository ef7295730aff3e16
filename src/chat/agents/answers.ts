import {
  type AgentRequest,
  type CallPart,
  fillVariables,
  type Prompt,
  variablesOf,
} from "../../domain";
import { base64Of, fail, isObject, type JsonObject, ok, type Result } from "../../lib";
import type { Store } from "../../store";
import type { ToolInfo } from "../../tools";

import type { Dependencies } from "../loop/dependencies";
import { agentAccess } from "./access";
import { runLogged } from "./logged-call";
import { offeredTools } from "./offered-tools";

/** Of the files that a call wrote, so much is sent along. The rest is only named. */
const SENT_FILE_BYTES = 5 * 1024 * 1024;
const SUMMARY_CHARS = 120;

/** Answers another agent's MCP request. `wake` has the scheduler look at a chat. */
export async function answerAgent(
  deps: Dependencies,
  wake: (chatId: string) => void,
  { method, params, client }: AgentRequest,
  signal: AbortSignal,
): Promise<Result<JsonObject>> {
  const { store } = deps;
  const access = await store.read.setting(agentAccess);
  if (!access.on) return fail("Settings → Other agents is switched off in Whittle.");
  const name = String(params.name);
  const given = isObject(params.arguments) ? params.arguments : {};

  if (method === "prompts/list" || method === "prompts/get") {
    const prompts = byName(access.prompts ? await store.read.all("prompts") : []);
    if (method === "prompts/list") return ok({ prompts: [...prompts].map(describePrompt) });
    const prompt = prompts.get(name);
    return prompt ? filled(prompt, given) : fail(`Whittle offers no prompt named “${name}”.`);
  }

  const tools = await offeredTools(deps);
  if (method === "tools/list") return ok({ tools: [...tools].map(describeTool) });
  const tool = tools.get(name);
  if (!tool)
    return fail(
      `Whittle offers no tool named “${name}”. Its user ticks them in Settings → Other agents.`,
    );
  const args = await (await deps.toolbox()).checkArguments(tool, JSON.stringify(given));
  if (!args.ok) return args;
  const call = await runLogged(deps, wake, { client, tool, args: args.value }, signal);
  return resultOf(store, call);
}

function describeTool([name, { description, parameters }]: [string, ToolInfo]): JsonObject {
  return { name, description, inputSchema: { ...parameters, type: "object" } };
}

/** Agents make commands of these names, so they have no spaces. The older prompt keeps a name that two share. */
function byName(all: readonly Prompt[]): Map<string, Prompt> {
  const named = new Map<string, Prompt>();
  for (const prompt of all.toSorted((a, b) => a.createdAt - b.createdAt)) {
    if (prompt.kind !== "prompt" || prompt.trashedAt !== undefined) continue;
    const words =
      prompt.name
        .toLowerCase()
        .match(/[\p{L}\p{M}\p{N}]+/gu)
        ?.join("-") ?? "prompt";
    let name = words;
    for (let count = 2; named.has(name); count++) name = `${words}-${count}`;
    named.set(name, prompt);
  }
  return named;
}

function describePrompt([name, prompt]: [string, Prompt]): JsonObject {
  return {
    name,
    title: prompt.name,
    description: [...prompt.text.slice(0, 1000).replace(/\s+/g, " ")]
      .slice(0, SUMMARY_CHARS)
      .join(""),
    arguments: variablesOf(prompt.text).map((variable) => ({ name: variable, required: true })),
  };
}

function filled({ name, text }: Prompt, given: JsonObject): Result<JsonObject> {
  const values = new Map(Object.entries(given).map(([key, value]) => [key, String(value)]));
  const missing = variablesOf(text).filter((variable) => !values.has(variable));
  if (missing.length > 0) return fail(`The prompt “${name}” needs: ${missing.join(", ")}.`);
  const content = { type: "text", text: fillVariables(text, values) };
  return ok({ messages: [{ role: "user", content }] });
}

async function resultOf(store: Store, call: CallPart | undefined): Promise<Result<JsonObject>> {
  if (call?.state === "skipped") return fail("The user chose not to run this call.");
  if (!call?.result) return fail("The call was stopped in Whittle before it finished.");
  if (call.withheld) return fail("The user ran this call, and chose to keep its result.");

  const { text, views = [], files = [] } = call.result;
  const content: JsonObject[] = [{ type: "text", text }];
  for (const { kind, dataUrl } of views) {
    const [, mimeType, data] = /^data:(image\/[\w+.-]+);base64,(.*)$/s.exec(String(dataUrl)) ?? [];
    if (kind === "image" && data) content.push({ type: "image", mimeType, data });
  }
  let room = SENT_FILE_BYTES;
  for (const { fileId, name, mime: mimeType, size } of files) {
    const file = size <= room ? await store.files.get(fileId) : undefined;
    if (file) {
      room -= size;
      const uri = `whittle:///${name.split("/").map(encodeURIComponent).join("/")}`;
      content.push({ type: "resource", resource: { uri, mimeType, blob: await base64Of(file) } });
    } else
      content.push({ type: "text", text: `${name} is too large to send. It is in Whittle's log.` });
  }
  return ok({ content, isError: !call.result.ok });
}
