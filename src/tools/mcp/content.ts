import type { GetPromptResult } from "@modelcontextprotocol/client";
import { decodeBase64 } from "../../lib";
import type { ResourceContents } from "./contract";

const NAME_CHARS = 80;
/** The types whose second half is not their extension. */
const EXTENSIONS: Record<string, string> = {
  "application/octet-stream": "bin",
  "audio/mpeg": "mp3",
  "image/jpeg": "jpg",
  "text/javascript": "js",
  "text/markdown": "md",
  "text/plain": "txt",
};

/** Content from a server as a file, whose name says its type. Undefined if its base64 is broken. */
export function fileOf(
  name: string,
  mimeType: string | undefined,
  content: { text: string } | { blob: string },
): File | undefined {
  const isText = "text" in content;
  const bytes = isText ? content.text : decodeBase64(content.blob);
  const type = (mimeType ?? "").replace(/;.*/, "").trim().toLowerCase();
  const extension =
    EXTENSIONS[type] ?? /\/(?:x-)?(\w{1,5})(?:\+|$)/.exec(type)?.[1] ?? (isText ? "txt" : "bin");
  const plain =
    name
      .replace(/[^\p{L}\p{N} ._-]+/gu, "-")
      .slice(-NAME_CHARS)
      .replace(/^[ .-]+|[ .-]+$/g, "") || "resource";
  const full = /\.[a-z]\w{0,4}$/i.test(plain) ? plain : `${plain}.${extension}`;
  return bytes === undefined ? undefined : new File([bytes], full, { type });
}

export function resourceFile(content: ResourceContents[number]): File | undefined {
  const last = /([^/:]+)\/*$/.exec(content.uri.replace(/[?#].*/, ""))?.[1] ?? "";
  // Reading it as a query undoes the escapes, and unlike decodeURIComponent never throws.
  const name = new URLSearchParams(`n=${last.replace(/[&+]/g, "-")}`).get("n") ?? "";
  return fileOf(name, content.mimeType, content);
}

/** A prompt's messages as one text for the composer, and the files that it brings. */
export function promptDraft(
  name: string,
  messages: GetPromptResult["messages"],
): { text: string; files: File[] } {
  const isDialogue = messages.some(({ role }) => role !== "user");
  const texts: string[] = [];
  const files: (File | undefined)[] = [];
  for (const { role, content } of messages) {
    const speaker = isDialogue ? (role === "user" ? "User: " : "Assistant: ") : "";
    if (content.type === "text") texts.push(speaker + content.text);
    else if (content.type === "resource_link") texts.push(`[${content.name}](${content.uri})`);
    else if (content.type === "resource") files.push(resourceFile(content.resource));
    else files.push(fileOf(name, content.mimeType, { blob: content.data }));
  }
  return { text: texts.join("\n\n"), files: files.filter((file) => file !== undefined) };
}
