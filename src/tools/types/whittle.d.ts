// The types of a Whittle module. Put this file beside your modules, and check them with
// "lib": ["ESNext", "WebWorker"], since they run in a worker.

/* eslint-disable @typescript-eslint/no-explicit-any -- JSON from elsewhere should need no cast. */
declare module "whittle" {
  /** A result that the user sees in a rich form. Return it alone, or several in an array. */
  export interface Shown {
    readonly view: unknown;
  }
  export type FileContent = string | Uint8Array | ArrayBuffer | Blob;
  export interface FileInfo {
    /** Its path, which is unique within the chat. */
    name: string;
    /** Its media type, such as "image/png". */
    type: string;
    /** In bytes. */
    size: number;
    /** The SHA-256 of its bytes. */
    id: string;
  }

  /** A secret from settings. Its name must be in `permissions.secrets`. */
  export function secret(name: string): string;

  /** JSON values that last between calls, private to this module. */
  export const storage: {
    /** The stored value, or undefined. */
    get<T = any>(key: string): Promise<T>;
    /** Stores a JSON value. */
    set(key: string, value: unknown): Promise<void>;
    /** Forgets a value. */
    delete(key: string): Promise<void>;
  };

  /** The chat's files: attachments, and what tools wrote. Needs `permissions.files`. */
  export const files: {
    /** Every file, by its path. */
    list(): Promise<FileInfo[]>;
    /** A file's text, also of a PDF. */
    read(name: string, as?: "text"): Promise<string>;
    /** A file's bytes. */
    read(name: string, as: "bytes"): Promise<Uint8Array<ArrayBuffer>>;
    /** Adds or replaces a file, which the user can download. */
    write(name: string, content: FileContent): Promise<void>;
    /** Removes a file from this point of the chat on. */
    delete(name: string): Promise<void>;
  };

  /** Other tools, as in `await tools.fetch_page({ url })`. Each name must be in `permissions.tools`. */
  export const tools: Record<string, (args?: object) => Promise<any>>;

  /** The answer of the chat's model to this prompt alone. Needs `permissions.model`. */
  export function ask(prompt: string): Promise<string>;

  /** A result that is a file to download. It joins the chat's files. */
  export function file(name: string, content: FileContent): Shown;
  /** A result shown as Markdown. */
  export function markdown(text: string): Shown;
  /** A result shown as a sortable table. Rows are objects or arrays. */
  export function table(rows: readonly unknown[], columns?: readonly string[]): Shown;
  /** A result shown as a Vega-Lite chart. Its data must be inline. */
  export function chart(spec: object): Shown;
  /** A result shown as an image. A string is SVG or a data: URL. */
  export function image(source: FileContent | Response | OffscreenCanvas, alt?: string): Shown;
  /** A result shown as a sandboxed page. */
  export function html(markup: string): Shown;

  /** The type of `export const permissions`. */
  export interface Permissions {
    /** Exact origins, such as "https://api.example.com". */
    network?: readonly string[];
    /** The names of the secrets that it reads. */
    secrets?: readonly string[];
    /** Reads and writes the chat's files. */
    files?: boolean;
    /** The names of the tools that it calls. */
    tools?: readonly string[];
    /** Asks the chat's model. */
    model?: boolean;
  }

  /** One text of a request. An attachment's text is the user's; a call's is its arguments as JSON. */
  export interface RequestMessage {
    role: "user" | "assistant" | "reasoning" | "call" | "result";
    text: string;
  }

  /** What each hook is told. `chatId` is unset for a chat's first message, and outside a chat. */
  export interface HookEvents {
    beforeSend: { chatId?: string; text: string; files: FileInfo[] };
    beforeRequest: {
      chatId?: string;
      /** What the request is for. `tool` is a module's `ask`. */
      purpose: "answer" | "title" | "summary" | "tool" | "image" | "speech" | "embedding" | "other";
      /** As "provider/model". */
      model: string;
      system: string;
      messages: RequestMessage[];
    };
    beforeCall: { chatId: string; name: string; args: Record<string, any> };
    afterCall: HookEvents["beforeCall"] & { ok: boolean; text: string };
    /** `text` is what the model wrote after its last call. */
    afterAnswer: { chatId: string; model: string; text: string };
  }

  /** What each hook may return. A field that is left out stays as it is. */
  export interface HookChanges {
    /** `files` are those to keep. */
    beforeSend: { text?: string; files?: FileInfo[] };
    /** `messages` are as many as were given, in the same order. */
    beforeRequest: { system?: string; messages?: RequestMessage[] };
    /** `refuse` is the reason, which the model gets in place of a result. */
    beforeCall: { refuse?: string };
    afterCall: { text?: string };
    afterAnswer: { text?: string };
  }

  type Hook<Name extends keyof HookEvents> = (
    event: HookEvents[Name],
  ) => HookChanges[Name] | void | Promise<HookChanges[Name] | void>;

  /** The type of `export const hooks`. Each has 2 s. Returning nothing changes nothing. */
  export interface Hooks {
    /** Rewrites a message, or takes files off it, before it is stored. */
    beforeSend?: Hook<"beforeSend">;
    /** Changes what goes to a model, and nothing that is stored. */
    beforeRequest?: Hook<"beforeRequest">;
    /** Can refuse an approved call. It can never approve one. */
    beforeCall?: Hook<"beforeCall">;
    /** Changes a call's result before the model gets it. */
    afterCall?: Hook<"afterCall">;
    /** Changes a finished answer. */
    afterAnswer?: Hook<"afterAnswer">;
  }

  export interface ChatMessage {
    role: "user" | "assistant" | "app";
    text: string;
  }

  /** What an action is told. A chat's `text` is its transcript, and a project's its instructions. */
  export interface Subjects {
    message: ChatMessage;
    chat: { title: string; text: string; messages: ChatMessage[] };
    document: { title: string; text: string };
    project: { title: string; text: string; files: FileInfo[] };
  }

  /**
   * An item of `export const actions`. Its result is shown like a tool's, except that
   * `{ compose: text }` fills the composer, and `{ propose: text }` offers a document's new text.
   */
  export type Action = {
    [On in keyof Subjects]: { label: string; on: On; run: (subject: Subjects[On]) => unknown };
  }[keyof Subjects];
}
