import {
  type CallPart,
  callsOf,
  citedIn,
  type FilePart,
  isLaterPart,
  type Part,
  type ReasoningPart,
} from "../../domain";

/** What is drawn as one piece. `indices` are the parts that a run of text is joined from. */
export type Block =
  | { type: "text"; indices: number[] }
  | { type: "files"; files: FilePart[] }
  | { type: "later" }
  | ReasoningPart
  /** Calls that follow each other, with the reasoning among and after them. */
  | { type: "steps"; steps: (CallPart | ReasoningPart)[] };

/** Text that was continued joins up, so that a code block cut in two is whole again. */
export function blocksOf(parts: readonly Part[]): Block[] {
  const blocks: Block[] = [];
  // A call that code made is drawn with that code's call.
  const callIds = new Set<string | undefined>(callsOf(parts).map(({ callId }) => callId));
  function addStep(part: CallPart | ReasoningPart): void {
    const last = blocks.at(-1);
    if (last?.type === "steps") last.steps.push(part);
    else blocks.push(part.type === "call" ? { type: "steps", steps: [part] } : part);
  }
  parts.forEach((part, index) => {
    const last = blocks.at(-1);
    if (isLaterPart(part))
      blocks.push(...(last?.type === "later" ? [] : [{ type: "later" } as const]));
    else if (part.type === "text" && last?.type === "text") last.indices.push(index);
    else if (part.type === "text" && part.text) blocks.push({ type: "text", indices: [index] });
    else if (part.type === "file" && last?.type === "files") last.files.push(part);
    else if (part.type === "file") blocks.push({ type: "files", files: [part] });
    else if (part.type === "call" && !callIds.has(part.callerId)) addStep(part);
    else if (part.type === "reasoning" && (part.text || part.step)) addStep(part);
  });
  return blocks;
}

/** The text of those parts, with the marks of its sources. */
export function textAt(parts: readonly Part[], indices: readonly number[]): string {
  const marked = citedIn(parts).parts;
  return indices.reduce((text, index) => {
    const part = marked[index];
    return part?.type === "text" ? text + part.text : text;
  }, "");
}

/** Whether only the text at the end grew, which the Markdown view follows by itself. */
export function onlyTextGrew(before: readonly Part[], after: readonly Part[]): boolean {
  const last = before.at(-1);
  return (
    before === after ||
    (before.length === after.length &&
      last?.type === "text" &&
      last.text !== "" &&
      before.every((part, index) => part === last || sameContent(part, after[index])))
  );
}

function sameContent(a: Part, b: Part | undefined): boolean {
  if (a.type !== b?.type) return false;
  if (a.type === "reasoning" && b.type === "reasoning" && b.step)
    return JSON.stringify(a.step) === JSON.stringify(b.step);
  if ("text" in a && "text" in b) return a.text === b.text;
  return a.type !== "call" || (b.type === "call" && a.args === b.args);
}
