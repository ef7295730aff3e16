import type { JsonObject } from "../../../lib";
import { label, text } from "../../import/fields";
import type { DocumentChange, SourcePart, SourceText } from "../../import/source-chat";
import { attributesOf } from "../tags";

const LANGUAGES: Record<string, string> = {
  "text/html": "html",
  "image/svg+xml": "svg",
  "application/vnd.ant.react": "jsx",
  "application/vnd.ant.mermaid": "mermaid",
  "application/vnd.ant.code": "text",
};

/** An answer that was cut off ends without the closing tag. */
const TAGGED = /<(antThinking|antArtifact)\b((?:[^>"]|"[^"]*"){0,2000})>([^]*?)(?:<\/\1>|$)/gi;
/** Claude shows the files that it writes here as artifacts. */
const OUTPUTS = "/mnt/user-data/outputs/";

function languageOf(type: unknown, language: unknown): string | undefined {
  const named = type === "application/vnd.ant.code" ? label(language) : undefined;
  return named ?? (Object.hasOwn(LANGUAGES, text(type)) ? LANGUAGES[text(type)] : undefined);
}

function replacing({ old_str, new_str }: JsonObject): DocumentChange["text"] {
  const old = text(old_str);
  return (before) => (before.includes(old) ? before.replace(old, () => text(new_str)) : undefined);
}

/** What a call did to an artifact, if it is of that kind. */
export function changeOf(name: string, input: JsonObject): DocumentChange | undefined {
  if (name === "artifacts") {
    const language = languageOf(input.type, input.language);
    const words =
      typeof input.content === "string" && input.command !== "update"
        ? input.content
        : replacing(input);
    return { key: text(input.id), title: label(input.title), language, text: words };
  }
  const key = text(input.path);
  if (!key.startsWith(OUTPUTS)) return undefined;
  if (name === "str_replace") return { key, text: replacing(input) };
  if (name !== "create_file") return undefined;
  const extension = /\.(\w+)$/.exec(key)?.[1] ?? "text";
  const language = extension === "md" ? undefined : extension;
  return { key, title: key.slice(OUTPUTS.length), language, text: text(input.file_text) };
}

/** Until late 2024, artifacts and the thoughts before them were tags in an answer's text. */
export function splitTags(answer: SourceText): SourcePart[] {
  const parts: SourcePart[] = [];
  let done = 0;
  for (const {
    0: whole,
    1: tag = "",
    2: written = "",
    3: body = "",
    index,
  } of answer.text.matchAll(TAGGED)) {
    // In a code span, the tag is being talked about.
    if (answer.text[index - 1] === "`") continue;
    parts.push({ type: "text", text: answer.text.slice(done, index).trim() });
    done = index + whole.length;
    const attributes = attributesOf(written);
    const document = {
      key: attributes.get("identifier") ?? "",
      title: attributes.get("title"),
      language: languageOf(attributes.get("type"), attributes.get("language")),
      text: body.replace(/^\r?\n/, ""),
    };
    const isThought = /thinking/i.test(tag);
    parts.push(
      isThought
        ? { type: "reasoning", text: body.trim() }
        : { type: "call", name: tag, args: {}, document },
    );
  }
  if (done === 0) return [answer];
  const sources = answer.citations?.map(({ source }) => source);
  return [
    ...parts,
    { type: "text", text: answer.text.slice(done).trim(), ...(sources && { sources }) },
  ];
}
