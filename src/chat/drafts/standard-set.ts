import * as z from "zod/mini";
import { BUILTIN_OWNER, type Chat, defineSetting, toolRef } from "../../domain";
import type { Dependencies } from "../loop/dependencies";

export type Standard = NonNullable<Chat["standard"]>;

const STANDARD_TOOLS = [
  "run_python",
  "run_sql",
  "run_javascript",
  "run_bash",
  "read_file",
  "search_files",
  "render_chart",
  "create_document",
  "edit_document",
  "fetch_page",
  "remember",
  "forget",
  "save_tool",
].map((name) => toolRef(BUILTIN_OWNER, name));

export const NO_STANDARD: Standard = { tools: [], note: false };

/** What is unset is left to `config.json`. It stays on the device, since a tool can join the system prompt. */
export const standardChoice = defineSetting(
  "local",
  "standardSet",
  z.object({ isOn: z.optional(z.boolean()), tools: z.optional(z.array(z.string())) }),
  {},
);

type Sources = Pick<Dependencies, "store" | "config" | "toolbox">;

/** The standard set, whether or not it is switched on. Works in a live query. */
export async function standardSet({
  store,
  config,
  toolbox,
}: Sources): Promise<Standard & { isOn: boolean }> {
  const chosen = await store.read.setting(standardChoice);
  const names = config.defaultTools;
  const isOn = chosen.isOn ?? names?.length !== 0;
  if (chosen.tools || !names?.length)
    return { tools: chosen.tools ?? STANDARD_TOOLS, note: true, isOn };
  const own = (await (await toolbox()).list()).filter(({ isFromOutside }) => !isFromOutside);
  const tools = names.flatMap((name) => own.find((tool) => tool.name === name)?.ref ?? []);
  return { tools, note: true, isOn };
}

/** What a chat that is started now gets. */
export async function standardForNewChat(sources: Sources): Promise<Standard> {
  const { isOn, ...standard } = await standardSet(sources);
  return isOn ? standard : NO_STANDARD;
}
