import type { Source } from "../../../domain";
import { isObject, type JsonObject, parseJson } from "../../../lib";
import { pageOf, withMarkers } from "../../import/citations";
import { label, list, number, object, objects, text, unknownKind } from "../../import/fields";
import type { Leave, SourceFile, SourceText } from "../../import/source-chat";

/**
 * What ChatGPT draws in place of text: `【6†source】` until 2024, and since then runs of private-use
 * characters, which the metadata explains. A link to its sandbox is a file that it made.
 */
const MARKER =
  /【(?<index>\d+)(?::\d+)?†(?<lines>[^】]{0,200})】|\ue200(?<widget>[^\ue200\ue201]*)\ue201|[\ue203\ue204\ue206]|!?\[(?<words>[^[\]\n]{0,300})\]\(sandbox:(?<path>[^()\n]{1,500})\)/g;
const WRITING = /^:::writing(?:\{(.*)\})?[ \t]*\r?\n([^]*?)(?:\r?\n:::[ \t]*$|$(?![^]))/gm;

export function bodyOf(content: JsonObject): string {
  const pieces = [
    ...list(content.parts).map((part) => text(isObject(part) ? part.text : part)),
    ...objects(content.thoughts).map(({ summary, content: thought }) =>
      [text(summary) && `**${text(summary)}**`, text(thought)].filter(Boolean).join("\n\n"),
    ),
    text(content.text),
    text(content.result),
  ];
  return pieces.filter(Boolean).join("\n\n");
}

/** An answer's text as the app showed it. */
export function answerOf(message: JsonObject, leave: Leave): SourceText {
  const [content, metadata] = [object(message.content), object(message.metadata)];
  const body = bodyOf(content);
  if (
    !body &&
    label(content.content_type) &&
    !/^(?:text|code|multimodal_text)$/.test(text(content.content_type))
  )
    leave(unknownKind(content.content_type));
  if (body && content.content_type === "code")
    return { type: "text", text: `\`\`\`\`\n${body}\n\`\`\`\`` };

  const references = objects(metadata.content_references);
  const byMarker = new Map(references.map((each) => [each.matched_text, each]));
  const answer = withMarkers(
    body.replace(WRITING, asQuote),
    MARKER,
    ({ 0: marker, groups = {} }) => {
      const { index, lines = "", widget, words, path } = groups;
      const reference = byMarker.get(marker) ?? {};
      if (widget !== undefined) return widgetOf(widget.split("\ue202"), reference, leave);
      if (index) return sourcesOf(numbered(objects(metadata.citations), index, lines) ?? reference);
      if (!path) return "";
      leave("Files that ChatGPT made, which its export does not hold");
      return `${words} (“${path.split("/").at(-1)}” was not in the export)`;
    },
    leave,
  );
  const sources = references.flatMap((each) => objects(each.sources).flatMap(pageOf));
  return sources.length > 0 ? { ...answer, sources } : answer;
}

/** A draft, such as an e-mail, which the app sets in a box. */
function asQuote(_block: string, attributes = "", draft = ""): string {
  const subject = /\b(?:subject|title)="([^"]+)"/.exec(attributes)?.[1];
  return (subject ? `**${subject}**\n\n${draft}` : draft).replace(/^/gm, "> ");
}

/** Deep research cites one page many times, and tells the passages apart by their lines. */
function numbered(citations: JsonObject[], index: string, lines: string): JsonObject | undefined {
  const same = citations
    .map((citation) => object(citation.metadata))
    .filter(({ extra }) => label(object(extra).cited_message_idx) === index);
  const line = /^L(\d+)/.exec(lines)?.[1];
  return same.find(({ extra }) => label(object(extra).start_line_num) === line) ?? same[0];
}

function sourcesOf(reference: JsonObject): Source[] {
  if (reference.type === "file" && label(reference.name))
    return [{ fileName: text(reference.name) }];
  const items = [...objects(reference.items), ...objects(reference.fallback_items)];
  const pages = [
    reference,
    ...items.flatMap((item) => [item, ...objects(item.supporting_websites)]),
  ];
  const found = pages.flatMap(pageOf);
  if (found.length > 0) return found;
  return Array.from(text(reference.alt).matchAll(/\]\((https?:[^\s()]+)\)/g), ([, url]) => ({
    url,
  }));
}

function widgetOf(
  [kind = "", first = ""]: string[],
  reference: JsonObject,
  leave: Leave,
): string | Source[] {
  if (/cite$/.test(kind)) return sourcesOf(reference);
  if (/entity$/.test(kind))
    return label(reference.name, list(parseJson(first))[1], reference.alt) ?? "";
  const pages = kind === "navlist" ? sourcesOf(reference) : [];
  if (pages.length > 0) {
    const links = pages.map(
      ({ title, url = "" }) => `- [${(title ?? url).replace(/[[\]]/g, "")}](<${url}>)`,
    );
    return [`**${first}**\n`, ...links].join("\n");
  }
  const alt = label(reference.alt, kind === "url" && first);
  if (!alt) leave("Widgets, such as maps, products and rows of pictures");
  return alt ?? "";
}

export function pointerId(pointer: unknown): string {
  return text(pointer).replace(/^.*:\/\//, "");
}

/** A message's images, then its other attachments. */
export function filesOf(content: JsonObject, metadata: JsonObject): SourceFile[] {
  const attachments = objects(metadata.attachments);
  const images = objects(content.parts)
    .filter((part) => part.content_type === "image_asset_pointer")
    .map(({ asset_pointer, width, height }): SourceFile => {
      const memberId = pointerId(asset_pointer);
      const name = label(attachments.find(({ id }) => id === memberId)?.name) ?? "image";
      return { type: "file", name, memberId, width: number(width), height: number(height) };
    });
  const others = attachments
    .filter(({ id }) => !images.some(({ memberId }) => memberId === id))
    .map((attachment): SourceFile => ({
      type: "file",
      name: label(attachment.name) ?? "file",
      mime: label(attachment.mime_type, attachment.mimeType),
      memberId: label(attachment.id),
    }));
  return [...images, ...others];
}
