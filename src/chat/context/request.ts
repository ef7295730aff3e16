import {
  type CallPart,
  type Chat,
  type FilePart,
  filesOf,
  isImage,
  type Message,
  modelCallsOf,
  type ModelRef,
  type Project,
  workspaceOf,
  type WorkspaceState,
} from "../../domain";
import type { ModelInfo, ModelRequest, RequestImage } from "../../providers";
import type { Store } from "../../store";
import type { ToolInfo } from "../../tools";
import type { Dependencies } from "../loop/dependencies";
import { projectOf, readerIn, toolsOfChat } from "./chat-tools";
import { contextOf } from "./context";
import { cue, type HistorySources, turnsOf } from "./history";
import { readBranchEnd } from "./read-context";
import { fileForModel, imagesOfCall, isPreviewed } from "./request-files";
import { mediaForModel } from "./request-media";
import { systemPromptOf } from "./system-prompt";
import { aliasOf } from "./tool-names";

/** What a request is made from. */
export interface RequestBasis {
  chat: Chat;
  project: Project | undefined;
  /** The messages that go to the model. The last is the answer that it is to write. */
  context: Message[];
  model: ModelRef;
  info: ModelInfo | undefined;
  /** By the names that they have in the request. */
  tools: Map<string, ToolInfo>;
  workspace: WorkspaceState;
  /** The files that are there before the second message of the context. */
  firstFiles: FilePart[];
}

export async function readBasis(
  deps: Dependencies,
  chat: Chat,
  leafId: string | null,
  model: ModelRef,
): Promise<RequestBasis> {
  const { store } = deps;
  const [end, project, info] = await Promise.all([
    readBranchEnd(store.read, leafId),
    projectOf(store, chat),
    deps.models.info(model),
  ]);
  const [context, tools] = [contextOf(end), await toolsOfChat(deps, chat, info)];
  // Files stay usable from behind a summary, where nothing else is read.
  const needsAll = leafId !== null && end[0]?.depth !== 0 && readerIn(tools) !== undefined;
  const branch = needsAll ? await store.read.branch(leafId) : end;
  const firstDepth = context.find(({ kind }) => kind !== "summary")?.depth ?? Infinity;
  const before = branch.filter(
    ({ depth, role }) => depth < firstDepth || (depth === firstDepth && role === "user"),
  );
  const shared = project?.files ?? [];
  const firstFiles = [...workspaceOf(shared, before).files.values()].map(({ file }) => file);
  return {
    chat,
    project,
    context,
    model,
    info,
    tools,
    workspace: workspaceOf(shared, branch),
    firstFiles,
  };
}

/** The part of a request that stands before its messages. */
export function openingOf({
  chat,
  project,
  tools,
  firstFiles,
}: RequestBasis): Pick<ModelRequest, "system" | "tools"> {
  return {
    system: systemPromptOf({ chat, project, tools, files: firstFiles }),
    tools: [...tools].map(([name, { description, parameters }]) => ({
      name,
      description,
      parameters,
    })),
  };
}

/** The request that continues `answer`. */
export async function buildRequest(
  store: Store,
  basis: RequestBasis,
  answer: Message,
): Promise<ModelRequest> {
  const { chat, context, model, info, tools, workspace } = basis;
  const getFile = (id: string): Promise<Blob | undefined> => store.files.get(id);
  const parts = context.flatMap((message) => message.parts);
  const shared = basis.project?.files ?? [];

  const reading = { reader: readerIn(tools), model: info, usedChars: 0 };
  const loaded = new Map<FilePart, ReturnType<HistorySources["file"]>>();
  const made = new Set(
    context.flatMap((message) => (message.role === "assistant" ? filesOf(message.parts) : [])),
  );
  for (const part of [...shared, ...filesOf(parts)]) {
    const file = { ...part, name: workspace.pathOf(part) ?? part.name };
    if (made.has(part) && !isImage(part)) {
      loaded.set(part, { type: "text", text: `\n\n[Made the file ${JSON.stringify(file.name)}.]` });
      continue;
    }
    const media = await mediaForModel(getFile, file, info);
    loaded.set(part, media ?? (await fileForModel(getFile, file, reading)));
    if (!isPreviewed(file, reading)) reading.usedChars += file.textChars ?? 0;
  }
  const images = new Map<CallPart, RequestImage[]>();
  for (const call of modelCallsOf(parts))
    if (call.result?.views ?? call.result?.files)
      images.set(call, await imagesOfCall(getFile, call));

  const sources: HistorySources = {
    file: (part) => loaded.get(part) ?? { type: "text", text: part.name },
    images: (call) => images.get(call) ?? [],
    alias: (ref) => aliasOf(tools, ref),
  };
  const turns = turnsOf(context, sources, shared.flatMap(sources.file));
  return {
    model,
    ...openingOf(basis),
    turns: [...turns, ...cue(turns)],
    forceTool:
      answer.forceTool && answer.parts.length === 0 ? sources.alias(answer.forceTool) : undefined,
    params: chat.params,
  };
}
