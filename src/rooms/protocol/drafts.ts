import { utf8 } from "../../lib";
import { BODY_BYTES, type DraftStep } from "./frames";

/**
 * Turns a text that changes into steps, each with only what differs from the one before. A `whole`
 * step lets those in who missed one. Undefined if there is nothing to send, or too much for a frame.
 */
export function createDraftWriter(): (text: string, whole: boolean) => DraftStep | undefined {
  let [sent, step] = ["", 0];
  return (text, whole) => {
    let same = 0;
    while (same < sent.length && sent[same] === text[same]) same++;
    const keeps = [...(whole ? [0] : []), ...(text === sent ? [] : [same])];
    const keep = keeps.find(
      (count) => utf8(JSON.stringify(text.slice(count))).length <= BODY_BYTES,
    );
    if (keep === undefined) return undefined;
    sent = text;
    return { type: "draft", step: ++step, keep, add: text.slice(keep) };
  };
}

/** Gives the text after each step, or undefined while one is missing. */
export function createDraftReader(): (next: DraftStep) => string | undefined {
  let [text, last] = ["", NaN];
  return ({ step, keep, add }) => {
    if (keep > 0 && step !== last + 1) return undefined;
    last = step;
    return (text = text.slice(0, keep) + add);
  };
}
