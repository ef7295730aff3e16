import { serve } from "../lib";
import type { Pattern } from "./handler";

let text = "";

const api = {
  /** The text is sent once, however many patterns are tried on it. */
  take(next: string): void {
    text = next;
  },
  test({ source, flags }: Pattern): boolean {
    try {
      return new RegExp(source, flags).test(text);
    } catch {
      // Some engines throw when backtracking overflows their stack.
      return false;
    }
  },
};
export type MatchWorker = typeof api;

serve(api);
