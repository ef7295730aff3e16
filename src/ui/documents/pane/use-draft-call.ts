import { useEffect, useState } from "react";
import type { LiveAnswer } from "../../../chat";
import { BUILTIN_OWNER, callsOf, includesTool, toolRef } from "../../../domain";
import { createSignal, parseJson, type WritableSignal } from "../../../lib";
import { useServices } from "../../kit/services";
import { openChat } from "../../open-chat/open-chat";

const NAME = "create_document";
export const DRAFTING_TOOL = toolRef(BUILTIN_OWNER, NAME);

export type DraftArguments = Partial<Record<"title" | "text", string>>;

/** A call of `create_document` that the model is writing, or has just written. */
export interface DraftCall {
  messageId: string;
  callId: string;
  args: WritableSignal<DraftArguments>;
}

/** The string arguments in JSON that may break off anywhere. */
function argumentsSoFar(json: string): DraftArguments {
  const found: DraftArguments = {};
  const fields = /"(title|text)"\s*:\s*"([^"\\]*(?:\\(?:u[\da-fA-F]{4}|[^u])[^"\\]*)*)/g;
  for (const [, name, quoted] of json.matchAll(fields)) {
    const value = parseJson(`"${quoted}"`);
    if (typeof value === "string")
      found[name as keyof DraftArguments] = value.replace(/[\ud800-\udbff]$/, "");
  }
  return found;
}

/** The latest such call in the chat, from when this tab starts to receive it until `dismiss`. */
export function useDraftCall(chatId: string): [DraftCall | undefined, dismiss: () => void] {
  const { activity, store } = useServices();
  const [draft, setDraft] = useState<DraftCall>();

  useEffect(() => {
    const followed = new Map<LiveAnswer, () => void>();
    function follow(messageId: string, live: LiveAnswer): () => void {
      let current: DraftCall | undefined;
      let isOurs = false;
      function look(): void {
        const call =
          isOurs &&
          callsOf(live.parts.get()).findLast(
            ({ name, state }) => name === NAME && state === "streaming",
          );
        const { tools = [], standard } = openChat.get()?.setup ?? {};
        if (!call || !includesTool([...tools, ...(standard?.tools ?? [])], DRAFTING_TOOL)) return;
        const args = argumentsSoFar(call.args);
        if (current?.callId === call.callId) current.args.set(args);
        else setDraft((current = { messageId, callId: call.callId, args: createSignal(args) }));
      }
      store.read.get("messages", messageId).then((message) => {
        isOurs = message?.chatId === chatId && followed.has(live);
        look();
      }, console.error);
      return live.parts.subscribe(look);
    }
    function refresh(answers = activity.get()): void {
      for (const [live, stop] of followed) {
        if ([...answers.values()].includes(live)) continue;
        stop();
        followed.delete(live);
      }
      for (const [id, live] of answers)
        if (!followed.has(live)) followed.set(live, follow(id, live));
    }
    refresh();
    const unsubscribe = activity.subscribe(refresh);
    return () => {
      unsubscribe();
      refresh(new Map());
    };
  }, [activity, store, chatId]);

  return [draft, () => setDraft(undefined)];
}
