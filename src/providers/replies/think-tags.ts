import { ReplyWriter } from "./reply-writer";

/** Each opening tag with its closing one. The last pair is Gemma's. */
const TAGS = [
  ["<think>", "</think>"],
  ["<thinking>", "</thinking>"],
  ["<|channel>thought", "<channel|>"],
] as const;
const [[OPEN, CLOSE]] = TAGS;

export interface ThinkSplitter {
  add(content: string): void;
  /** Reasoning came in a field of its own, so a later `</think>` is part of the answer. */
  settle(): void;
  /** Writes what was held back. */
  end(): void;
}

/**
 * Writes a leading `<think>` section as trimmed reasoning, and the rest as text. A tag may be split
 * anywhere, so whatever could still become one is held back. Some chat templates put the opening tag
 * into the prompt, so text stays `unsure` until a `</think>` shows that it was reasoning.
 */
export function splitThinkTags(writer: ReplyWriter): ThinkSplitter {
  let state: "start" | "unsure" | "thinking" | "after" | "text" = "start";
  let settled = false;
  let closing: string = CLOSE;
  let held = "";
  let reasoningPart: number | undefined;

  function think(text: string): void {
    const shown = reasoningPart === undefined ? text.trimStart() : text;
    if (shown) reasoningPart = writer.append("reasoning", shown);
  }

  /** Takes from `held` what is surely before the closing tag, and says whether the tag is next. */
  function takeSure(): { sure: string; closes: boolean } {
    const close = held.indexOf(closing);
    const before = held.slice(0, close < 0 ? partialTagAt(held, closing) : close);
    const sure = state === "thinking" ? before.trimEnd() : before;
    held = held.slice(close < 0 ? sure.length : close);
    return { sure, closes: close >= 0 };
  }

  function add(content: string): void {
    held += content;
    if (state === "start") {
      const start = held.trimStart();
      const tag = TAGS.find(([open]) => start.startsWith(open));
      if (tag) [state, closing, held] = ["thinking", tag[1], start.slice(tag[0].length)];
      else if (!TAGS.some(([open]) => open.startsWith(start))) state = settled ? "text" : "unsure";
    }
    if (state === "unsure") {
      const { sure, closes } = takeSure();
      if (sure) writer.append("text", sure);
      if (closes && (settled || mentionsTag([...writer.texts.values()].join("")))) state = "text";
      else if (closes) {
        for (const part of [...writer.texts.keys()]) writer.write("reasoning", part, "");
        writer.endPart();
        [state, held] = ["after", held.slice(closing.length)];
      }
    }
    if (state === "thinking") {
      const { sure, closes } = takeSure();
      think(sure);
      if (closes) [state, held] = ["after", held.slice(closing.length)];
    }
    if (state === "after") {
      held = held.trimStart();
      if (held) state = "text";
    }
    if (state === "text") {
      writer.append("text", held);
      held = "";
    }
  }

  function end(): void {
    if ((state === "start" || state === "unsure") && held.trim()) writer.append("text", held);
    if (state !== "thinking") return;
    think(held.trimEnd());
    // A model that never closes the tag and then stops normally has given its answer inside it.
    if (reasoningPart !== undefined && writer.finish === "stop")
      writer.write("text", reasoningPart, "");
  }

  return { add, end, settle: () => void (settled = true) };
}

/** Whether a `</think>` after this text is being written about: in code, in quotes or within a sentence. */
function mentionsTag(before: string): boolean {
  return before.includes(OPEN) || before.split("`").length % 2 === 0 || /[ "'“(]$/.test(before);
}

function partialTagAt(text: string, tag: string): number {
  const start = text.lastIndexOf("<");
  return start >= 0 && tag.startsWith(text.slice(start)) ? start : text.length;
}
