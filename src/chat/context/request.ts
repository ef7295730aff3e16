import {
  type CallPart,
  type Chat,
  type FilePart,
  filesOf,
  forModelOf,
  isImage,
  type Message,
  modelCallsOf,
  type ModelRef,
  type Project,
  workspaceOf,
  type WorkspaceState,
} from "../../domain";
import { once } from "../../lib";
import type { ModelInfo, ModelRequest, RequestImage } from "../../providers";
import type { Store } from "../../store";
import type { ToolInfo } from "../../tools";
import type { Dependencies } from "../loop/dependencies";
import { fitProjectFiles, noteOnRest } from "../retrieval/project-files";
import { hasSearchableFiles, SEARCH_FILES } from "../retrieval/tools";
import { projectOf, readerIn, toolsOfChat } from "./chat-tools";
import { contextOf } from "./context";
import { cue, type HistorySources, turnsOf } from "./history";
import { withListing } from "./listed-tools";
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
  /** Those whose definitions are sent. The model may call the others too. */
  listed: ReadonlyMap<string, ToolInfo>;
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
  const context = forModelOf(chat, contextOf(end));
  const whole = once(async () =>
    leafId === null || end[0]?.depth === 0 ? end : store.read.branch(leafId),
  );
  const own = await toolsOfChat(deps, chat, info, () =>
    hasSearchableFiles(store, chat, project, whole),
  );
  const { tools, listed } = await withListing(deps, own, context, info);
  // Files stay usable from behind a summary, where nothing else is read.
  const branch = readerIn(tools) === undefined ? end : await whole();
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
    listed,
    workspace: workspaceOf(shared, branch),
    firstFiles,
  };
}

/** The part of a request that stands before its messages. */
export function openingOf({
  chat,
  project,
  tools,
  listed,
  firstFiles,
}: RequestBasis): Pick<ModelRequest, "system" | "tools"> {
  return {
    system: systemPromptOf({ chat, project, tools, files: firstFiles }),
    tools: [...listed].map(([name, { description, parameters }]) => ({
      name,
      description,
      parameters,
    })),
  };
}

type UserParts = ReturnType<HistorySources["file"]>;

interface RequestedFile {
  part: FilePart;
  /** Its path in the workspace. */
  path: string;
  /** The model gets only its first lines. */
  isPreview: boolean;
  load: () => Promise<UserParts>;
}

/** Each file of a request, in order. How much of one is sent depends on those before it. */
export function requestFiles(
  getFile: (id: string) => Promise<Blob | undefined>,
  { project, context, info, tools, workspace }: RequestBasis,
): RequestedFile[] {
  const made = new Set(
    context.flatMap((message) => (message.role === "assistant" ? filesOf(message.parts) : [])),
  );
  const pathOf = (part: FilePart): string => workspace.pathOf(part) ?? part.name;
  const shared = new Set(fitProjectFiles(project?.files ?? [], info).sent);
  let usedChars = 0;
  return [...shared, ...filesOf(context.flatMap(({ parts }) => parts))].map(
    (part): RequestedFile => {
      const path = pathOf(part);
      if (made.has(part) && !isImage(part)) {
        const text = `\n\n[Made the file ${JSON.stringify(path)}.]`;
        return {
          part,
          path,
          isPreview: false,
          load: () => Promise.resolve({ type: "text", text }),
        };
      }
      const file = { ...part, name: path };
      const moved = (part.members ?? []).flatMap((member) =>
        pathOf(member) === member.name
          ? []
          : `${JSON.stringify(member.name)} is ${JSON.stringify(pathOf(member))}`,
      );
      const reading = {
        reader: readerIn(tools),
        model: info,
        usedChars,
        moved,
        isShared: shared.has(part),
      };
      const isPreview = isPreviewed(file, reading);
      if (!isPreview) usedChars += file.textChars ?? 0;
      const load = async (): Promise<UserParts> =>
        (await mediaForModel(getFile, file, info)) ?? fileForModel(getFile, file, reading);
      return { part, path, isPreview, load };
    },
  );
}

/** The request that continues `answer`. */
export async function buildRequest(
  store: Store,
  basis: RequestBasis,
  answer: Message,
): Promise<ModelRequest> {
  const { chat, context, model, tools } = basis;
  const getFile = (id: string): Promise<Blob | undefined> => store.files.get(id);
  const parts = context.flatMap((message) => message.parts);
  const { sent, rest } = fitProjectFiles(basis.project?.files ?? [], basis.info);

  const loaded = new Map<FilePart, UserParts>();
  for (const { part, load } of requestFiles(getFile, basis)) loaded.set(part, await load());
  const images = new Map<CallPart, RequestImage[]>();
  for (const call of modelCallsOf(parts))
    if (call.result?.views ?? call.result?.files)
      images.set(call, await imagesOfCall(getFile, call));

  const sources: HistorySources = {
    file: (part) => loaded.get(part) ?? { type: "text", text: part.name },
    images: (call) => images.get(call) ?? [],
    alias: (ref) => aliasOf(tools, ref),
  };
  const opening = sent.flatMap(sources.file);
  if (rest.length > 0)
    opening.push({ type: "text", text: noteOnRest(rest, sources.alias(SEARCH_FILES)) });
  const turns = turnsOf(context, sources, opening);
  return {
    model,
    ...openingOf(basis),
    turns: [...turns, ...cue(turns)],
    forceTool:
      answer.forceTool && answer.parts.length === 0 ? sources.alias(answer.forceTool) : undefined,
    params: chat.params,
  };
}
