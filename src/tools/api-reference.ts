export interface ApiEntry {
  name: string;
  /** What follows the name in a call. Unset for an object. */
  signature?: string;
  summary: string;
  members?: ApiEntry[];
}

/** The exports of "whittle", for checking imports, for completion, and for a model that writes a tool. */
export const API_REFERENCE: readonly ApiEntry[] = [
  {
    name: "secret",
    signature: "(name: string): string",
    summary: "A secret from settings. Its name must be in permissions.secrets.",
  },
  {
    name: "storage",
    summary: "JSON values that last between calls, private to this module.",
    members: [
      {
        name: "get",
        signature: "(key: string): Promise<unknown>",
        summary: "The stored value, or undefined.",
      },
      {
        name: "set",
        signature: "(key: string, value: unknown): Promise<void>",
        summary: "Stores a JSON value.",
      },
      { name: "delete", signature: "(key: string): Promise<void>", summary: "Forgets a value." },
    ],
  },
  {
    name: "files",
    summary: "The chat's files: attachments, and what tools wrote. Needs permissions.files: true.",
    members: [
      {
        name: "list",
        signature: "(): Promise<{ name, type, size }[]>",
        summary: "Every file, by its path.",
      },
      {
        name: "read",
        signature: '(name: string, as?: "bytes"): Promise<string | Uint8Array>',
        summary: "A file's text, also of a PDF, or its bytes.",
      },
      {
        name: "write",
        signature: "(name: string, content: string | Uint8Array | Blob): Promise<void>",
        summary: "Adds or replaces a file, which the user can download.",
      },
      {
        name: "delete",
        signature: "(name: string): Promise<void>",
        summary: "Removes a file from this point of the chat on.",
      },
    ],
  },
  {
    name: "tools",
    summary:
      "Other tools, as in await tools.fetch_page({ url }). Each name must be in permissions.tools.",
  },
  {
    name: "ask",
    signature: "(prompt: string): Promise<string>",
    summary: "The answer of the chat's model to this prompt alone. Needs permissions.model: true.",
  },
  {
    name: "file",
    signature: "(name: string, content: string | Uint8Array | Blob)",
    summary: "A result that is a file to download. It joins the chat's files.",
  },
  { name: "markdown", signature: "(text: string)", summary: "A result shown as Markdown." },
  {
    name: "table",
    signature: "(rows: object[] | unknown[][], columns?: string[])",
    summary: "A result shown as a sortable table.",
  },
  {
    name: "chart",
    signature: "(spec: object)",
    summary: "A result shown as a Vega-Lite chart. Its data must be inline.",
  },
  {
    name: "image",
    signature: "(source: string | Blob | Uint8Array | Response | OffscreenCanvas, alt?: string)",
    summary: "A result shown as an image. A string is SVG or a data: URL.",
  },
  { name: "html", signature: "(markup: string)", summary: "A result shown as a sandboxed page." },
];
