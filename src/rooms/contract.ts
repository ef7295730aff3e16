import type { Message, Part } from "../domain";
import type { Bytes, JsonObject, Result, Signal } from "../lib";
import type { Store } from "../store";
import type { Mode } from "./protocol/events";
import type { Parting } from "./protocol/seat";
import type { Publish } from "./protocol/session";

/** `refused` is a relay that answers, but does not serve the room. */
export type LineState = "connecting" | "online" | "offline" | "refused";

export interface LineEvents {
  onState: (state: LineState, publish?: Publish) => void;
  onFrame: (frame: Bytes) => void;
}

/** What rooms need of the rest of the app. */
export interface RoomDependencies {
  store: Store;
  now: () => number;
  /** Keeps a connection to the room's topic until `stop`. */
  dial: (relay: string, roomId: string, events: LineEvents, stop: AbortSignal) => void;
  /** Calls `lead` each time that this tab becomes the one to run the room. Returns the function that takes it from another. */
  contend: (chatId: string, lead: (deposed: AbortSignal) => void, stop: AbortSignal) => () => void;
  /** A finished message in the format of a share, with only what the choices allow. */
  pack: (message: Message, choices: JsonObject) => Promise<unknown>;
  /** The message in such a bundle, with no rights, and with its files stored. */
  unpack: (bundle: unknown) => Promise<Message | undefined>;
  /** What is shown of an answer while it is written. */
  outline: (parts: readonly Part[], choices: JsonObject) => Part[];
  /** The parts of an answer that this tab is writing, ahead of what is stored. */
  liveParts: (messageId: string) => readonly Part[] | undefined;
  addGuestMessage: (
    chatId: string,
    message: { author: string; postId: string; text: string; asks: boolean },
  ) => Promise<void>;
}

/** `stored` is on this device alone. `delivered` and `read` hold once they do for one other person. */
export type Receipt = "stored" | "sent" | "delivered" | "read";

export interface Person {
  id: string;
  name: string;
  isHost: boolean;
  isSelf: boolean;
  isPresent: boolean;
  isTyping: boolean;
}

export interface RoomView {
  line: LineState;
  link: string;
  relay: string;
  /** Unset until the host has let this guest in. */
  mode: Mode | undefined;
  /** The host comes first. */
  people: Person[];
  /** Posts that the host has not put into the chat yet. One's own has no author. */
  waiting: { id: string; author: string | undefined; text: string; at: number }[];
  /** For one's own messages and waiting posts, by id. */
  receipts: Record<string, Receipt>;
  /** For a guest: the messages that the host is still at work on. */
  unfinished: string[];
  /** It rises whenever there is something new to read. */
  entries: number;
  parting: Parting | undefined;
  /** Why the room could not do its last piece of work. */
  problem: string | undefined;
}

/** The answer that the host is writing, as far as a guest has it. */
export interface AnswerDraft {
  messageId: string;
  status: Message["status"];
  parts: Part[];
}

/** A live chat, in the tab that runs it. */
export interface Room {
  view: Signal<RoomView>;
  draft: Signal<AnswerDraft | undefined>;
  setTyping(isTyping: boolean): void;
  markRead(): void;
  /** For a guest. It resolves once the post is stored, whether or not it could be sent. */
  post(text: string, asks: boolean): Promise<Result<undefined>>;
  /** For the host. */
  setMode(mode: Mode): Promise<void>;
  /** For the host. It changes the key, and so the link. */
  remove(memberId: string): Promise<void>;
  /** The host ends the room for all, and a guest only leaves. The chat stays. */
  close(): Promise<void>;
}
