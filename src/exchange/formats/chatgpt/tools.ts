import { isObject, type JsonObject, parseJson } from "../../../lib";
import { pageOf } from "../../import/citations";
import { label, list, number, object, objects, text } from "../../import/fields";
import type { DocumentChange, Leave, SourceFile, SourcePart } from "../../import/source-chat";
import { answerOf, bodyOf, filesOf, pointerId } from "./content";

const WEB = /^web(?:\.|$)/;

/** What the model asked of a tool. `reply` is the message that follows. */
export function callOf(name: string, message: JsonObject, reply: JsonObject): SourcePart {
  const body = bodyOf(object(message.content));
  const args = object(parseJson(body));
  if (WEB.test(name)) {
    const asked = [object(message.metadata).search_queries, args.search_query].flatMap(objects);
    const written = parseJson(/^search\((".*")\)$/s.exec(body)?.[1] ?? "");
    const queries = [...new Set([...asked.map(({ q }) => text(q)), text(written)])].filter(Boolean);
    const action = queries.length === 0 && (args.open ?? /^open/.exec(body)) ? "read" : "search";
    return { type: "reasoning", text: "", step: { action, queries } };
  }
  if (name === "python") return { type: "call", name, args: { code: body } };
  const failed = /^(?:Failed|Error)/.test(bodyOf(object(reply.content)));
  const key = label(object(object(reply.metadata).canvas).textdoc_id);
  return {
    type: "call",
    name,
    args: body,
    document: failed ? undefined : canvasChange(name, args, key),
  };
}

function canvasChange(name: string, args: JsonObject, key?: string): DocumentChange | undefined {
  if (name === "canmore.create_textdoc" && typeof args.content === "string") {
    const language = /^code\/(.+)/.exec(text(args.type))?.[1]?.replace("react", "jsx");
    return { key: key ?? text(args.name), title: text(args.name), language, text: args.content };
  }
  if (name !== "canmore.update_textdoc") return undefined;
  const updates = objects(args.updates);
  const [only] = updates;
  if (updates.length === 1 && only?.pattern === ".*") return { key, text: text(only.replacement) };
  return { key, text: (before) => updates.reduce<string | undefined>(updated, before) };
}

/** A canvas is edited with Python's regular expressions, in which a dot takes line breaks too. */
function updated(
  before: string | undefined,
  { pattern, replacement, multiple }: JsonObject,
): string | undefined {
  if (before === undefined) return undefined;
  if (pattern === ".*") return text(replacement);
  const [, flags = "", source = ""] = /^(?:\(\?([ims]+)\))?([^]*)$/.exec(text(pattern)) ?? [];
  let expression: RegExp;
  try {
    const all = new Set([...flags, "s", ...(multiple === true ? "g" : "")]);
    expression = new RegExp(
      source.replaceAll("(?P<", "(?<").replace(/\\Z$/, "$"),
      [...all].join(""),
    );
  } catch {
    return undefined;
  }
  if (before.search(expression) < 0) return undefined;
  return before.replace(expression, (...groups: unknown[]) => {
    const count = groups.findIndex((each) => typeof each === "number");
    return text(replacement).replace(
      /\\(?:([1-9])|g<(\d)>)/g,
      (written, short?: string, long?: string) => {
        const index = Number(short ?? long);
        return index < count ? text(groups[index]) : written;
      },
    );
  });
}

/** The pages of a search, which its own message or the answer lists. */
export function foundIn(metadata: JsonObject): SourcePart[] {
  const pages = objects(metadata.search_result_groups).flatMap(({ entries }) => objects(entries));
  return pages.length > 0 ? [{ type: "found", sources: pages.flatMap(pageOf) }] : [];
}

/** What a message of a tool stands for. Not each `answersCall`. */
export function resultOf(message: JsonObject, answersCall: boolean, leave: Leave): SourcePart[] {
  const [content, metadata] = [object(message.content), object(message.metadata)];
  const name = label(object(message.author).name);
  const body = bodyOf(content);
  // o1's reasoning was the output of a tool with a made-up name.
  if (name === "a8km123") {
    const seconds = number(
      metadata.finished_duration_sec ?? /(\d+) sec/.exec(text(metadata.finished_text))?.[1],
    );
    return [{ type: "reasoning", text: body, ...(seconds && { durationMs: seconds * 1000 }) }];
  }
  if (WEB.test(name ?? "")) return [{ type: "found", sources: [] }, ...foundIn(metadata)];

  const files = [...filesOf(content, metadata), ...chartsOf(metadata)];
  // Tools also leave empty notes, such as that a file was read.
  const isHidden = metadata.is_visually_hidden_from_conversation === true;
  if (isHidden && !body && files.length === 0 && !answersCall) return [];
  const { widget_state: state } = object(metadata.chatgpt_sdk);
  const report = object(typeof state === "string" ? parseJson(state) : state).report_message;
  if (state && !isObject(report)) leave("The windows of apps that ran in a chat");
  return [
    { type: "result", name, text: body.replace(/\s*<<ImageDisplayed>>/g, "") },
    ...files,
    ...(isObject(report) ? [answerOf(report, leave)] : []),
  ];
}

function chartsOf(metadata: JsonObject): SourceFile[] {
  return list(object(metadata.aggregate_result).messages)
    .map(object)
    .filter(({ message_type }) => message_type === "image")
    .map(({ image_url, width, height }) => ({
      type: "file",
      name: "chart",
      memberId: pointerId(image_url),
      width: number(width),
      height: number(height),
    }));
}
