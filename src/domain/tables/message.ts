import * as z from "zod/mini";
import { isObject, newId, ok, sameValue } from "../../lib";
import { storedFailureSchema } from "../failure";
import { usageSchema } from "../model";
import {
  callsOf,
  fileIdsOf,
  fileRefsOf,
  filesOf,
  hookTraceSchema,
  isLaterPart,
  type Part,
  partSchema,
  passagesOf,
  textFilesOf,
  textOf,
} from "../part";
import { phrase, phraseSchema } from "../phrases/phrase";
import { titleFrom } from "./chat";
import { idSchema, type Infer, isKnown, openEnum, recordFields, timeSchema } from "./record";
import type { Table } from "./table";

const ROLES = ["user", "assistant", "app"] as const;
const STATUSES = [
  "queued",
  "streaming",
  "waiting",
  "done",
  "stopped",
  "interrupted",
  "failed",
] as const;

export const messageSchema = z.looseObject({
  ...recordFields,
  chatId: idSchema,
  /** Null at a root. Never changes. */
  parentId: z.nullable(idSchema),
  /** The number of ancestors. It lets a chat be read a screen at a time. */
  depth: z.int().check(z.gte(0)),
  role: openEnum(ROLES),
  parts: z.array(partSchema),
  status: openEnum(STATUSES),
  /** The only device that acts on the message while it is unfinished. */
  deviceId: z.optional(z.string()),
  /** A `ModelRef`, or the bare name of an imported message's model. */
  model: z.optional(z.string()),
  /** Summed over the rounds of the turn. */
  usage: z.optional(usageSchema),
  /** The size of the last request and its reply, by the provider's count. */
  contextTokens: z.optional(z.number()),
  /** Time spent in requests, without waits for approval or tools. */
  durationMs: z.optional(z.number()),
  /** `stop`, `tool_calls`, `length`, `refusal`, or `round_limit` when the app paused the turn. */
  finish: z.optional(z.string()),
  failure: z.optional(storedFailureSchema),
  /**
   * What an app message is: a `handler` reply, a `divider` above which nothing goes to the model,
   * a `summary` that stands for all above it, a generated `image`, a code block's `run`, another `agent`'s call, or a
   * `notice` for the user alone.
   */
  kind: z.optional(z.string()),
  /** A queued message of the user that is not to wait for the end of the turn above, only for its present round. */
  interjects: z.optional(z.boolean()),
  /** What a `notice` says. */
  notice: z.optional(phraseSchema),
  /** Text in it that was not typed here, for the draft that it may be taken back into. */
  outside: z.optional(z.string()),
  /** The name of whoever wrote it in a live chat, if that was not the user. */
  author: z.optional(z.string()),
  /** Which of a guest's posts it is, by which the room knows it. */
  postId: z.optional(z.string()),
  /** The address of the web handler that replied. */
  handlerUrl: z.optional(z.string()),
  /** The message whose text a handler was sent, or that describes a generated image. */
  sourceId: z.optional(idSchema),
  /** On a summary: messages from this depth on are still sent as they are. */
  keepFromDepth: z.optional(z.int()),
  /** The `ToolRef` that the turn's first request must call. */
  forceTool: z.optional(z.string()),
  /** Shared by sibling answers that were asked for side by side. */
  compareId: z.optional(z.string()),
  /** The compared answer that the user went on from. */
  picked: z.optional(z.boolean()),
  /** Stored and shown, but left out of requests. */
  excluded: z.optional(z.boolean()),
  hooked: z.optional(hookTraceSchema),
  /** The ids of the modules that the user chose to send it without, after their hooks failed. */
  withoutHooks: z.optional(z.array(z.string())),
  /** Hidden by the user. It keeps its place in the tree, so that its replies keep theirs. */
  trashedAt: z.optional(timeSchema),
  /** Derived from `parts` by the write path. */
  fileIds: z.optional(z.array(z.string())),
});
export type Message = Infer<typeof messageSchema>;
export type MessageStatus = Message["status"];

const WITH_PARTS = { with: "parts" } as const;

export const messages: Table<Message> = {
  schema: messageSchema,
  indexes: ["[chatId+depth]", "status", "createdAt"],
  goes: ["backup", "share", "sync"],
  noun: null,
  // What a part from a later version refers to is known only from the list that that version wrote.
  files: ({ parts, hooked, fileIds = [] }) =>
    fileRefsOf([...parts, ...(hooked?.files ?? [])]).concat(
      parts.some(isLaterPart) ? fileIds.map((id) => ({ id, mime: "" })) : [],
    ),
  merge: {
    parts: {
      copy(lost, won) {
        if (won.trashedAt !== undefined || continues(won, lost)) return undefined;
        const status = isUnfinished(lost) ? "stopped" : lost.status;
        return { ...lost, status, parts: stopCalls(lost.parts) };
      },
    },
    fileIds: WITH_PARTS,
    status: WITH_PARTS,
    deviceId: WITH_PARTS,
    model: WITH_PARTS,
    finish: WITH_PARTS,
    failure: WITH_PARTS,
    usage: WITH_PARTS,
    contextTokens: WITH_PARTS,
    durationMs: WITH_PARTS,
    hooked: WITH_PARTS,
    withoutHooks: "latest",
    chatId: "latest",
    parentId: "latest",
    depth: "latest",
    role: "latest",
    kind: "latest",
    notice: "latest",
    interjects: "latest",
    outside: "latest",
    author: "latest",
    postId: "latest",
    handlerUrl: "latest",
    sourceId: "latest",
    keepFromDepth: "latest",
    forceTool: "latest",
    compareId: "latest",
    picked: "latest",
    excluded: "latest",
    trashedAt: "latest",
  },
  fromOutside({ withoutHooks, ...given }, via) {
    const message = via === "share" ? withoutOriginals(given) : given;
    const ended = message.role === "user" ? "done" : "stopped";
    const status = isUnfinished(message) ? ended : message.status;
    return ok({ ...message, status, parts: stopCalls(message.parts) });
  },
  restore({ stored, incoming, later, policy }) {
    if (!stored) return incoming;
    if (incoming.chatId !== stored.chatId) return stored;
    // A message that was deleted for good stays as a shell, which is newer than any copy of its content.
    const isShell = ({ trashedAt, parts }: Message): boolean =>
      trashedAt !== undefined && parts.length === 0;
    if (isShell(stored) !== isShell(incoming)) return isShell(stored) ? incoming : stored;
    if (policy === "newer") return later;
    // Another app's export brings a better reading of a message that nobody changed since, and its
    // ZIP the files that its bare JSON lacked.
    const gained = fileIdsOf(incoming.parts).length - fileIdsOf(stored.parts).length;
    const isBetter = later === incoming && !sameValue(incoming.parts, stored.parts);
    return incoming.updatedAt >= stored.updatedAt && (gained > 0 || (gained === 0 && isBetter))
      ? incoming
      : stored;
  },
  owns: [],
  trash: {
    describe(message) {
      const parts = isReadable(message) ? message.parts : [];
      return {
        kind: "Message",
        name: titleFrom(textOf(parts)) || (filesOf(parts)[0]?.name ?? "No text"),
      };
    },
    // Its shell stays, because its replies hang from it.
    emptied: {
      parts: [],
      hooked: undefined,
      failure: undefined,
      handlerUrl: undefined,
      outside: undefined,
    },
  },
  search: (message) =>
    isReadable(message)
      ? [{ title: "", passages: passagesOf(message.parts), files: textFilesOf(message.parts) }]
      : [],
};

/** Whether `later` holds all the text, results and files of `earlier`. */
function continues(later: Message, earlier: Message): boolean {
  const results = new Map(callsOf(later.parts).map((call) => [call.callId, call.result?.text]));
  const files = fileIdsOf(later.parts);
  return (
    textOf(later.parts).startsWith(textOf(earlier.parts)) &&
    fileIdsOf(earlier.parts).every((id) => files.includes(id)) &&
    callsOf(earlier.parts).every(
      ({ callId, result }) => !result || results.get(callId) === result.text,
    )
  );
}

/** The message without what hooks took out of it and of its results, for anyone but its owner. */
export function withoutOriginals({ hooked, ...message }: Message): Message {
  const parts = message.parts.map((part) =>
    part.type === "call" && part.result?.hooked
      ? { ...part, result: { ...part.result, hooked: undefined } }
      : part,
  );
  return { ...message, parts };
}

/** Whether a later version wrote the message in a way that this one cannot show or send. */
export function isLaterMessage({ role, status }: Message): boolean {
  return !isKnown(ROLES, role) || !isKnown(STATUSES, status);
}

export const UNFINISHED_STATUSES: readonly MessageStatus[] = ["queued", "streaming", "waiting"];

export function isUnfinished(message: Pick<Message, "status">): boolean {
  return UNFINISHED_STATUSES.includes(message.status);
}

/** The `failure` of a queued message that goes out only when the user says so. */
export const HELD = { kind: "held", message: phrase("turn.held") };

/** A finished message below `parent`, or at the root of the chat. */
export function newMessage(
  chatId: string,
  parent: Pick<Message, "id" | "depth"> | undefined,
  fields: Pick<Message, "role" | "parts"> & Partial<Message>,
): Message {
  const now = fields.createdAt ?? Date.now();
  return {
    id: newId(now),
    createdAt: now,
    updatedAt: now,
    chatId,
    parentId: parent?.id ?? null,
    depth: parent ? parent.depth + 1 : 0,
    status: "done",
    ...fields,
  };
}

/** The parts with every call that had not finished marked as stopped, so that none can run later. */
export function stopCalls(parts: readonly Part[]): Part[] {
  return parts.map((part) =>
    part.type === "call" && part.state !== "done" && part.state !== "skipped"
      ? { ...part, state: "stopped" }
      : part,
  );
}

/** The change that ends a message where it stands. */
export function stopped(message: Message): Partial<Message> {
  if (!isUnfinished(message)) return {};
  if (message.role === "user") return { status: "done", failure: undefined };
  return { status: "stopped", failure: undefined, parts: stopCalls(message.parts) };
}

/** A quick check that a stored record still has the shape that requests and screens rely on. */
export function isReadable(message: Message): boolean {
  const parts: unknown = message.parts;
  return (
    Array.isArray(parts) &&
    parts.every((part) => isObject(part) && (part.type !== "text" || typeof part.text === "string"))
  );
}

/** Whether the device is writing the message or running one of its calls, or is about to. */
export function isAtWork(message: Message, deviceId: string): boolean {
  if (message.deviceId !== deviceId || message.role === "user") return false;
  if (message.status === "waiting")
    return (
      isReadable(message) &&
      callsOf(message.parts).some(
        ({ state, approved }) => state === "running" || (state === "pending" && approved),
      )
    );
  return message.status === "streaming" || (message.status === "queued" && !message.failure);
}
