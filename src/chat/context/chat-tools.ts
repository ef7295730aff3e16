import {
  BUILTIN_OWNER,
  type ChatSetup,
  includesTool,
  keepsToItself,
  type Project,
  toolRef,
  type ToolRef,
} from "../../domain";
import type { ModelInfo } from "../../providers";
import type { Store } from "../../store";
import type { ToolInfo } from "../../tools";
import { skillTools } from "../knowledge/skills";
import type { Dependencies } from "../loop/dependencies";
import { retrievalTools, SEARCH_FILES } from "../retrieval/tools";
import { webTools } from "../web/web-answers";
import { aliasOf, byAlias } from "./tool-names";

/** A model with less than this gets only those of the standard set that do the most for their size. */
const SMALL_WINDOW_TOKENS = 16_000;
const SMALL_SET = ["read_file", "search_files", "run_python"].map((name) =>
  toolRef(BUILTIN_OWNER, name),
);
/** Below this it gets none of them. */
const TINY_WINDOW_TOKENS = 3000;

const READERS = ["read_file", "run_python", "run_bash", "run_javascript"].map((name) =>
  toolRef(BUILTIN_OWNER, name),
);

export async function projectOf(store: Store, chat: ChatSetup): Promise<Project | undefined> {
  const project = chat.projectId ? await store.read.get("projects", chat.projectId) : undefined;
  return project?.trashedAt === undefined ? project : undefined;
}

/** The tools that the chat offers to a model, by the name that each has in a request. */
export async function toolsOfChat(
  { store, config, toolbox }: Pick<Dependencies, "store" | "config" | "toolbox">,
  chat: ChatSetup,
  model?: ModelInfo,
  hasFiles: () => Promise<boolean> | boolean = () => true,
): Promise<Map<string, ToolInfo>> {
  const windowTokens = model?.contextTokens ?? Infinity;
  const fits = (ref: ToolRef): boolean =>
    model?.tools !== false &&
    windowTokens >= (SMALL_SET.includes(ref) ? TINY_WINDOW_TOKENS : SMALL_WINDOW_TOKENS);
  // What the user chose comes first, and so keeps its name where a standard tool has the same.
  const project = await projectOf(store, chat);
  const chosen = [...chat.tools, ...(project?.tools ?? [])];
  const standard = chat.standard?.tools.filter(fits) ?? [];
  const searchesFiles = standard.includes(SEARCH_FILES) && (await hasFiles());
  const refs = [
    ...chosen,
    ...standard.filter((ref) => ref !== SEARCH_FILES),
    ...(await webTools({ store, config }, chosen, model)),
    ...(await skillTools(store, model)),
    // It comes last, as a tool of the user's may have had its name first.
    ...(searchesFiles ? [SEARCH_FILES] : []),
    ...(await retrievalTools(store, project, model)),
  ];
  const tools = refs.length > 0 ? await (await toolbox()).resolve(refs) : [];
  return byAlias(
    tools.filter(
      ({ isUnavailable, isPersonal }) => !isUnavailable && !(isPersonal && keepsToItself(chat)),
    ),
  );
}

/** The name under which the request has `read_file`, or else a console that can read any file. */
export function readerIn(tools: ReadonlyMap<string, ToolInfo>): string | undefined {
  return READERS.map((ref) => aliasOf(tools, ref)).find((alias) => alias !== undefined);
}

/** Much the same, told from the chat alone, without loading any tool. */
export function likelyReader({ tools, standard }: ChatSetup): string | undefined {
  return READERS.find((ref) => includesTool([...tools, ...(standard?.tools ?? [])], ref));
}
