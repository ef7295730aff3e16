import { callsOf, type FilePart, type Part, type Usage } from "../../domain";
import { fromBase64, newId } from "../../lib";
import { addToReply, emptyReply, type StreamEvent } from "../../providers";
import type { Store } from "../../store";
import { storeFile } from "../../library";

/** Turns one reply's events into the parts of a message, after those that it already has. */
export interface RoundParts {
  add(event: StreamEvent): void;
  /** Stores an image or a file that the provider made. Call it before `add`. */
  keep(event: Extract<StreamEvent, { type: "image" | "file" }>): Promise<void>;
  parts(): Part[];
  usage(): Usage | undefined;
}

export function nextRound(parts: readonly Part[]): number {
  return parts.reduce((next, { round = 0 }) => Math.max(next, round + 1), 0);
}

export function collectRound(store: Store, earlier: readonly Part[]): RoundParts {
  const round = nextRound(earlier);
  const reply = emptyReply();
  const files = new Map<number, FilePart>();
  const thinkingMs = new Map<number, number>();
  const spareId = `call_${newId().slice(-9)}`;
  let thinking: { part: number; since: number } | undefined;

  return {
    add(event) {
      addToReply(reply, event);
      if (!("part" in event)) return;
      if (thinking) thinkingMs.set(thinking.part, Math.round(performance.now() - thinking.since));
      if (event.type !== "reasoning") thinking = undefined;
      else if (thinking?.part !== event.part && !thinkingMs.has(event.part))
        thinking = { part: event.part, since: performance.now() };
    },
    async keep(event) {
      if (event.type === "file")
        return void files.set(event.part, await storeFile(store, event.file.name, event.file));
      const { part, mime, base64 } = event;
      const blob = new Blob([fromBase64(base64)], { type: mime });
      const name = `image.${mime.split("/")[1] ?? "png"}`;
      files.set(part, {
        type: "file",
        fileId: await store.files.put(blob),
        name,
        mime,
        size: blob.size,
      });
    },
    parts() {
      const callIds = new Set(callsOf(earlier).map(({ callId }) => callId));
      const added = [...reply.parts].flatMap(([index, part]): Part[] => {
        if (part.type === "text") return [{ ...part, round }];
        if (part.type === "reasoning")
          return [{ ...part, round, durationMs: thinkingMs.get(index) }];
        if (part.type === "image" || part.type === "file") {
          const file = files.get(index);
          return file ? [{ ...file, round, providerData: part.providerData }] : [];
        }
        // Some servers send no id, and some send the same one every time.
        const callId =
          part.callId && !callIds.has(part.callId) ? part.callId : `${spareId}${index}`;
        callIds.add(callId);
        return [{ ...part, round, callId }];
      });
      return [...earlier, ...added];
    },
    usage: () => reply.usage,
  };
}
