import type { CallToolResult } from "@modelcontextprotocol/client";
import { LIMITS, type ResultView, type ToolResult } from "../../domain";
import { formatBytes, utf8 } from "../../lib";
import { clipForModel, NO_RESULT } from "../sandbox/model-text";
import type { Scrub } from "../sandbox/scrub";

/** A server's reply as text for the model, with its images as views for the user. */
export function toolResultOf(
  { content = [], structuredContent, isError }: CallToolResult,
  scrub: Scrub,
): ToolResult {
  const views: ResultView[] = [];
  const pieces = content.map((block) => {
    switch (block.type) {
      case "text":
        return block.text;
      case "image":
        if (!/^image\/[\w.+-]+$/.test(block.mimeType)) return "[An image of an unknown type]";
        views.push({ kind: "image", dataUrl: `data:${block.mimeType};base64,${block.data}` });
        return "[An image, shown to the user]";
      case "resource_link":
        return `[${block.name}](${block.uri})${block.description ? `: ${block.description}` : ""}`;
      case "resource":
        return "text" in block.resource
          ? `${block.resource.uri}:\n${block.resource.text}`
          : `[The binary resource ${block.resource.uri}]`;
      default:
        return `[Content of the type ${block.type}, which cannot be shown]`;
    }
  });
  if (structuredContent !== undefined && !content.some(({ type }) => type === "text"))
    pieces.push(JSON.stringify(structuredContent));

  const whole = scrub(pieces.join("\n\n")) || NO_RESULT;
  if (utf8(whole).length + JSON.stringify(views).length > LIMITS.toolResultBytes)
    return {
      ok: false,
      text: `The result is over the limit of ${formatBytes(LIMITS.toolResultBytes)}.`,
    };
  const text = clipForModel(whole);
  if (text !== whole) views.push({ kind: "code", code: whole });
  return { ok: !isError, text, ...(views.length > 0 && { views }) };
}
