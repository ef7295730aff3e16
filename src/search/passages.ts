import type { Passage } from "../domain";
import type { Snippet } from "./contract";
import { fold } from "./fold";
import { excerpt } from "./marks";
import type { Term } from "./terms";

/** An excerpt of the first passage among those that hold the most terms. */
export function bestSnippet(passages: readonly Passage[], terms: readonly Term[]): Snippet {
  let best: Passage = { text: "" };
  let mostHeld = 0;
  for (const passage of passages) {
    const folded = fold(passage.text);
    const held = terms.filter((term) => term.test(folded)).length;
    if (held > mostHeld) [best, mostHeld] = [passage, held];
  }
  return { ...excerpt(best.text, terms), source: best.source };
}
