import type { CallToolResult } from "@modelcontextprotocol/client";
import { LIMITS, type ResultView } from "../../domain";
import { formatBytes, isObject, parseJson, sameValue, utf8 } from "../../lib";
import type { RunContext, RunResult } from "../contract";
import { clipForModel, NO_RESULT } from "../sandbox/model-text";
import { fileOf, resourceFile } from "./content";

export const OVER_LIMIT = `The result is over the limit of ${formatBytes(LIMITS.toolResultBytes)}.`;

const SHOWN_IMAGE = /^image\/(?:png|jpeg|gif|webp|avif|svg\+xml)$/;

/** A server's reply as text for the model. Its images become views, and other bytes files in the workspace. */
export async function toolResultOf(
  reply: CallToolResult,
  toolName: string,
  { workspace, wantsValue }: RunContext,
): Promise<RunResult> {
  const { content = [], structuredContent, isError } = reply;
  if (utf8(JSON.stringify(content)).length > LIMITS.toolResultBytes) return tooLarge();

  async function keep(what: string, file: File | undefined): Promise<string> {
    if (!file) return `[${what} that could not be decoded]`;
    const kept = await workspace?.write(file.name, file, { keepExisting: true });
    return kept?.ok
      ? `[${what}, saved as the file ${JSON.stringify(kept.value.name)}]`
      : `[${what}, which was not saved. ${kept?.error ?? "There is no chat to hold it."}]`;
  }

  const views: ResultView[] = [];
  const pieces: string[] = [];
  for (const block of content) {
    if (block.type === "text") pieces.push(block.text);
    else if (block.type === "resource_link")
      pieces.push(
        `[${block.name}](${block.uri})${block.description ? `: ${block.description}` : ""}`,
      );
    else if (block.type === "resource")
      pieces.push(
        "text" in block.resource
          ? `${block.resource.uri}:\n${block.resource.text}`
          : await keep(`The resource ${block.resource.uri}`, resourceFile(block.resource)),
      );
    else if (SHOWN_IMAGE.test(block.mimeType)) {
      views.push({ kind: "image", dataUrl: `data:${block.mimeType};base64,${block.data}` });
      pieces.push("[An image, shown to the user]");
    } else {
      const file = fileOf(toolName, block.mimeType, { blob: block.data });
      pieces.push(await keep(block.type === "audio" ? "Audio" : "An image", file));
    }
  }
  if (structuredContent !== undefined && !isRepeatedIn(pieces, structuredContent))
    pieces.push(JSON.stringify(structuredContent));

  const whole = pieces.join("\n\n") || NO_RESULT;
  if (utf8(whole).length > LIMITS.toolResultBytes) return tooLarge();
  const text = clipForModel(whole);
  if (text !== whole) views.push({ kind: "code", code: whole });
  return {
    ok: !isError,
    text,
    ...(views.length > 0 && { views }),
    ...(wantsValue && !isError && { json: JSON.stringify(structuredContent ?? whole) }),
  };
}

const tooLarge = (): RunResult => ({ ok: false, text: OVER_LIMIT });

/** Most servers send their structured content as text too. Python's wraps a plain value as `{ result }`. */
function isRepeatedIn(texts: readonly string[], structured: unknown): boolean {
  const isWrapped = isObject(structured) && Object.keys(structured).join() === "result";
  const forms = isWrapped ? [structured, structured.result] : [structured];
  const parsed = texts.map((text) => parseJson(text) ?? text);
  return forms.some((form) => [...texts, ...parsed, parsed].some((one) => sameValue(one, form)));
}
