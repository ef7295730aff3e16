// What the extension's parts say to each other. The browser carries only JSON, so bytes go as base64.

export const CLIP_KINDS = ["page", "selection", "screenshot"] as const;
export type ClipKind = (typeof CLIP_KINDS)[number];

/** What becomes a draft, in the fields of the app's share target. */
export interface Clip {
  title: string;
  url: string;
  text?: string;
  file?: { name: string; type: string; base64: string };
}

/** The popup's `send` is answered with a `Result`, and the page script's `hello` with a `Welcome`. */
export type ToWorker = { type: "send"; kind: ClipKind; tabId: number } | { type: "hello" };

/** Undefined for a page that is not the user's Whittle. */
export type Welcome = { address: string; clips: Clip[] } | undefined;

/** On a port, a packed request comes in chunks, and then each chunk of the response is asked for. */
export type Wish = { chunk: string } | "next" | "stay";

/** With neither, the response has ended. */
export interface Piece {
  chunk?: string;
  error?: string;
}
