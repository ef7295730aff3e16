import {
  fileIdsOf,
  LIMITS,
  type Message,
  newChat,
  type Part,
  withCitationsStored,
  withoutMemories,
  withoutOriginals,
  withoutPrivate,
} from "../../domain";
import { newId } from "../../lib";
import type { Store } from "../../store";
import { adopt } from "./adopt";
import { type Bundle, readBundle } from "./bundle";
import { type Choices, EVERYTHING, narrow, toBundle } from "./gather";

const OUTLINED_ARGS_CHARS = 2000;

/** One message of a live chat as a share. Its files go with it, as far as the limit allows. */
export async function packMessage(
  store: Store,
  message: Message,
  choices: Partial<Choices>,
): Promise<Bundle> {
  const bare = withoutOriginals(message);
  const parts = withoutPrivate(withCitationsStored(bare.parts));
  const files = new Map<string, Blob>();
  let room = LIMITS.roomFileBytes;
  for (const id of fileIdsOf(parts)) {
    const blob = await store.files.get(id).catch(() => undefined);
    if (!blob || blob.size > room) continue;
    files.set(id, blob);
    room -= blob.size;
  }
  const alone = { ...bare, parts, parentId: null, depth: 0 };
  const share = {
    chat: newChat({ leafId: alone.id }),
    messages: [alone],
    modules: [],
    files,
    skipped: [],
  };
  return toBundle(narrow(share, { ...EVERYTHING, ...choices }));
}

/** The message in such a share, admitted like any from outside. Its files are stored, and it is not. */
export async function unpackMessage(store: Store, bundle: unknown): Promise<Message | undefined> {
  const share = await readBundle(bundle);
  if (!share.ok) return undefined;
  for (const blob of share.value.files.values()) await store.files.put(blob);
  return adopt(share.value, newId).find((entry) => entry.table === "messages")?.record;
}

/** The words and the calls of an unfinished answer. Results, files and sources follow with the whole. */
export function outlineOf(parts: readonly Part[], { reasoning }: Partial<Choices>): Part[] {
  return withoutMemories(parts).flatMap((part): Part[] => {
    if (part.type === "text") return [{ type: "text", text: part.text }];
    if (part.type === "reasoning")
      return reasoning && !part.step ? [{ type: "reasoning", text: part.text }] : [];
    if (part.type !== "call" || part.callerId !== undefined) return [];
    const { callId, name, state, approved } = part;
    const result = part.result && { ok: part.result.ok, text: "" };
    return [
      {
        type: "call",
        callId,
        name,
        state,
        approved,
        result,
        args: part.args.slice(0, OUTLINED_ARGS_CHARS),
      },
    ];
  });
}
