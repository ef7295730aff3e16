import {
  BUILTIN_OWNER,
  FETCH_PAGE,
  isReadable,
  isWebOn,
  searcherFor,
  toolRef,
  type ToolRef,
  WEB_SEARCH,
  webChoices,
  withCitationsStored,
} from "../../domain";
import type { ModelInfo } from "../../providers";
import type { Dependencies } from "../loop/dependencies";
import type { Extension } from "../loop/seams";

const READ_FILE = toolRef(BUILTIN_OWNER, "read_file");

/** What the Web switch adds to a chat's tools. A long page needs `read_file`, whoever asked for it. */
export async function webTools(
  { store, config }: Pick<Dependencies, "store" | "config">,
  own: readonly ToolRef[],
  model: ModelInfo | undefined,
): Promise<ToolRef[]> {
  const choices = await store.read.setting(webChoices);
  if (!isWebOn(choices, config) || model?.tools === false)
    return own.includes(FETCH_PAGE) ? [READ_FILE] : [];
  const { by } = searcherFor(model, choices, config);
  return [...(by === "service" ? [WEB_SEARCH] : []), FETCH_PAGE, READ_FILE];
}

/** Asks a provider for its own search, and ties the numbers in a finished answer to their sources. */
export const webAnswers: Extension = {
  async beforeRequest({ purpose, request }, { store, config, models }) {
    if (purpose !== "answer") return;
    const choices = await store.read.setting(webChoices);
    if (!isWebOn(choices, config)) return;
    const { by } = searcherFor(await models.info(request.model), choices, config);
    // A search tool that the user gave the chat stands, and a provider refuses two of one name.
    if (by === "provider" && !request.tools.some(({ name }) => name === "web_search"))
      return { request: { ...request, webSearch: true } };
  },
  async afterAnswer({ answer, parts }, { store }) {
    if (!parts.some((part) => part.type === "text" && /[[【]\d/.test(part.text))) return;
    const above = (await store.read.branch(answer.id)).filter(isReadable);
    const cited = withCitationsStored(
      parts,
      above.flatMap((message) => message.parts),
    );
    if (cited.some((part, index) => part !== parts[index])) return { parts: cited };
  },
};
