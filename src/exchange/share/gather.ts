import {
  branchTo,
  byId,
  type CallPart,
  callsOf,
  type Chat,
  fileIdsOf,
  type FilePart,
  isLaterMessage,
  type Message,
  messageSchema,
  type Part,
  say,
  type Source,
  splitToolRef,
  type TextPart,
  type ToolModule,
  type ToolRef,
  withCitationsStored,
  withDepths,
  withoutMemories,
  withoutOriginals,
  withoutResult,
  withoutRights,
  withSources,
  writtenBy,
} from "../../domain";
import { base64Of } from "../../lib";
import type { Store } from "../../store";
import { type Bundle, type Share, SHARE_FILE } from "./bundle";
import { counter, relabel } from "./relabel";
import { DOCUMENT_VERSION, gatherDocument } from "./shared-document";

export interface Subject {
  table: "chats" | "modules" | "prompts" | "documents";
  id: string;
}

export interface Choices {
  allBranches: boolean;
  systemPrompt: boolean;
  reasoning: boolean;
  toolResults: boolean;
  files: boolean;
  tools: boolean;
}

export const EVERYTHING: Choices = {
  allBranches: true,
  systemPrompt: true,
  reasoning: true,
  toolResults: true,
  files: true,
  tools: true,
};

/** All that could be shared of the subject, or undefined if it is gone. Hidden messages are left out. */
export async function gather(store: Store, { table, id }: Subject): Promise<Share | undefined> {
  const nothing = { messages: [], files: new Map<string, Blob>(), skipped: [] };
  if (table === "modules") {
    const module = await store.read.get("modules", id);
    return module && { ...nothing, modules: [module] };
  }
  if (table === "documents") {
    const document = await gatherDocument(store, id);
    return document && { ...nothing, document, modules: [] };
  }
  if (table === "prompts") {
    const prompt = await store.read.get("prompts", id);
    return prompt && { ...nothing, prompt, modules: await modulesOf(store, prompt.tools) };
  }

  const stored = await store.read.get("chats", id);
  if (!stored) return undefined;
  const filedIn = await store.read.get("projects", stored.projectId ?? "");
  const project = filedIn?.trashedAt === undefined ? filedIn : undefined;
  const { messages, leafId } = visibleTree(await store.read.messages(id), stored.leafId);
  const chat: Chat = {
    ...stored,
    leafId,
    systemPrompt: [project?.instructions, stored.systemPrompt].filter(Boolean).join("\n\n"),
    tools: [...new Set([...stored.tools, ...(project?.tools ?? [])])],
  };
  const files = new Map<string, Blob>();
  for (const fileId of fileIdsOf(messages.flatMap(({ parts }) => parts))) {
    const blob = await store.files.get(fileId).catch(() => undefined);
    if (blob) files.set(fileId, blob);
  }
  return {
    chat,
    messages,
    files,
    skipped: [],
    modules: await modulesOf(store, toolsUsed(chat, messages)),
  };
}

function toolsUsed(chat: Chat, messages: readonly Message[]): ToolRef[] {
  const calls = messages.flatMap(({ parts }) => callsOf(parts));
  return [...chat.tools, ...calls.flatMap(({ tool }) => tool ?? [])];
}

function ownersOf(refs: readonly ToolRef[]): string[] {
  return [...new Set(refs.map((ref) => splitToolRef(ref).owner))];
}

async function modulesOf(store: Store, refs: readonly ToolRef[]): Promise<ToolModule[]> {
  const modules = await store.read.getMany("modules", ownersOf(refs));
  return modules.flatMap((module) => (module && module.trashedAt === undefined ? module : []));
}

/** `stored` is shallowest first. The replies to a hidden or damaged message move up to its parent. */
function visibleTree(
  stored: readonly Message[],
  leafId: string | null,
): { messages: Message[]; leafId: string | null } {
  const nearest = new Map<string | null, string | null>();
  const visible = new Map<string, Message>();
  for (const message of stored) {
    const parentId = nearest.get(message.parentId) ?? null;
    const shown =
      message.trashedAt === undefined &&
      messageSchema.safeParse(message).success &&
      !isLaterMessage(message);
    nearest.set(message.id, shown ? message.id : parentId);
    if (!shown) continue;
    // Depths close up, and so must the one at which a summary ends.
    const { keepFromDepth: end } = message;
    const keepFromDepth =
      end && branchTo(parentId, visible).filter(({ depth }) => depth < end).length;
    visible.set(message.id, { ...withoutOriginals(message), parentId, keepFromDepth });
  }
  const messages = [...visible.values()];
  return {
    messages: withDepths(messages),
    leafId: nearest.get(leafId) ?? messages.at(-1)?.id ?? null,
  };
}

/** What remains of a gathered share after the user's choices. */
export function narrow(share: Share, choices: Choices): Share {
  if (!share.chat) return choices.tools || !share.prompt ? share : { ...share, modules: [] };
  const chat = choices.systemPrompt ? share.chat : { ...share.chat, systemPrompt: "" };
  const chosen = choices.allBranches ? share.messages : branchTo(chat.leafId, byId(share.messages));
  const messages = chosen.map((message) => ({
    ...message,
    parts: message.notice
      ? [{ type: "text" as const, text: say(message.notice) }]
      : withoutMemories(withCitationsStored(message.parts)).flatMap((part) =>
          narrowPart(part, share, choices),
        ),
  }));
  const fileIds = new Set(fileIdsOf(messages.flatMap(({ parts }) => parts)));
  const owners = choices.tools ? ownersOf(toolsUsed(chat, messages)) : [];
  return {
    ...share,
    chat,
    messages,
    modules: share.modules.filter(({ id }) => owners.includes(id)),
    files: new Map([...share.files].filter(([id]) => fileIds.has(id))),
  };
}

function narrowPart(part: Part, share: Share, choices: Choices): Part[] {
  switch (part.type) {
    case "text":
      return [withSources(part, (source) => sharedSource(source, choices))];
    case "reasoning":
      if (part.step) {
        const { action, queries, code } = part.step;
        return [choices.toolResults ? part : { ...part, step: { action, queries, code } }];
      }
      return choices.reasoning && part.text ? [part] : [];
    case "file":
      if (!choices.files || !fileIdsOf([part]).every((id) => share.files.has(id)))
        return [leftOut(part)];
      // A link holds sentences, which every version can show.
      return [part.note === undefined ? part : { ...part, note: say(part.note) }];
    case "call":
      if (choices.toolResults || !part.result)
        return [withFilesOnly(part, (id) => choices.files && share.files.has(id))];
      return [withoutResult(part)];
    default:
      // A part from a later version cannot be shown to the sender, so it is not sent.
      return [];
  }
}

/** A public page is cited whole. Of the user's own files and chats, a share quotes only what it may hold. */
function sharedSource(source: Source, { files, toolResults }: Choices): Source {
  if (source.url !== undefined && toolResults) return source;
  const { url, title, label } = source;
  if (url !== undefined) return { url, title, label };
  const { fileName, page, passage } = source;
  if (files && toolResults) return { fileName, page, title, passage, label };
  return { title: "A source that was not shared", label };
}

/** The call with only those of its files that are in the share. */
export function withFilesOnly(call: CallPart, isShared: (fileId: string) => boolean): CallPart {
  const isWhole = (file: FilePart): boolean => fileIdsOf([file]).every(isShared);
  if (writtenBy(call).every(isWhole)) return call;
  const { result, setAside } = call;
  return {
    ...call,
    result: result && { ...result, files: result.files?.filter(isWhole) },
    setAside: setAside && isWhole(setAside) ? setAside : undefined,
  };
}

/** Stands for a file that is not in the share. Its name could itself be private. */
export function leftOut({ round }: Part): TextPart {
  return { type: "text", text: "\n\n[A file was not shared.]\n\n", ...(round && { round }) };
}

/** The form that travels. Ids become short counters, which say nothing and compress well. */
export async function toBundle(share: Share): Promise<Bundle> {
  const { document } = share;
  if (document)
    return { ...SHARE_FILE, version: DOCUMENT_VERSION, records: [], files: {}, document };
  const records = relabel(share, counter("")).map((entry) => {
    const bare = withoutRights(entry, "share");
    return bare.ok ? bare.value : entry;
  });
  const files: Record<string, string> = {};
  for (const [id, blob] of share.files) files[id] = await base64Of(blob);
  return { ...SHARE_FILE, records, files };
}
