import { Document, isMap, parseDocument } from "yaml";
import { isObject, type JsonObject, listed } from "../../lib";
import { splitSkillText } from "../../library";

// The format is that of agentskills.io. Published skills bend it, so a fault is a warning here.

const FIELDS = ["name", "description", "license", "compatibility", "metadata", "allowed-tools"];
const MOST_CHARS = { name: 64, description: 1024, compatibility: 500 };
/** No real front matter comes near this, and parsing megabytes of it would freeze the page. */
const MATTER_CHARS = 64_000;
const KEPT_NAME_CHARS = 200;
const KEPT_DESCRIPTION_CHARS = 8000;
const GUESSED_DESCRIPTION_CHARS = 300;

export interface SkillFields {
  name: string;
  description: string;
  body: string;
}

export interface SkillReading extends SkillFields {
  /** All of the front matter. */
  fields: JsonObject;
  /** Where it departs from the format, as sentences. */
  warnings: string[];
}

/** What a `SKILL.md` says. A name or a description that it lacks is taken from `folder` or its text. */
export function readSkillText(text: string, folder = ""): SkillReading {
  const { matter, body } = splitSkillText(text);
  const parsed = yamlOf(matter);
  const fields = parsed ? (parsed.toJS() as JsonObject) : fieldsByLine(matter ?? "");
  const [name, description] = [textIn(fields.name), textIn(fields.description)];
  const start = body.slice(0, MATTER_CHARS);
  const heading = /^#+ +(.+)/m.exec(start)?.[1] ?? "";
  const opening = start.split(/\n\s*\n/).find((block) => !block.startsWith("#")) ?? heading;
  const unknown = Object.keys(fields).filter((field) => !FIELDS.includes(field));
  const warnings = [
    matter === undefined && "It has no front matter between two lines of “---”.",
    matter?.trim() && !parsed && "Its front matter is not valid YAML, so it was read line by line.",
    name ? nameProblem(name) : "It gives no name, so it goes by its folder or its heading.",
    !description && "It gives no description, so the start of its text stands for one.",
    lengthProblem("description", description),
    lengthProblem("compatibility", textIn(fields.compatibility)),
    unknown.length > 0 &&
      `It has fields that the format lacks, which do nothing here: ${listed(unknown.slice(0, 10))}.`,
  ];
  return {
    name: (name || folder || slugOf(heading) || "skill")
      .slice(0, KEPT_NAME_CHARS)
      .replace(/\s+/g, " "),
    description:
      description.slice(0, KEPT_DESCRIPTION_CHARS) || opening.slice(0, GUESSED_DESCRIPTION_CHARS),
    body,
    fields,
    warnings: warnings.filter(
      (warning) => typeof warning === "string" && warning !== "",
    ) as string[],
  };
}

/** Every value is read as text, as the reference parser does, so that a name such as `2048` stays one. */
function yamlOf(matter: string | undefined): Document | undefined {
  if (matter === undefined || matter.length > MATTER_CHARS) return undefined;
  try {
    const document = parseDocument(matter, { schema: "failsafe", logLevel: "error" });
    // An alias to nothing, or one that multiplies, throws only here.
    const isSound = document.errors.length === 0 && isObject(document.toJS());
    return isSound && isMap(document.contents) ? document : undefined;
  } catch {
    return undefined;
  }
}

/** For front matter that YAML refuses, mostly for a colon in a description without quotes. */
function fieldsByLine(matter: string): JsonObject {
  const entries = matter
    .slice(0, MATTER_CHARS)
    .split(/^(?=[\w-]+[ \t]*:)/m)
    .flatMap((entry): [string, unknown][] => {
      const [, key, value] = /^([\w-]+)[ \t]*:([^]*)/.exec(entry) ?? [];
      if (key === undefined || value === undefined) return [];
      const alone = yamlOf(entry)?.toJS() as JsonObject | undefined;
      const words = value.replace(/\s+/g, " ").trim();
      return [[key, alone?.[key] ?? words.replace(/^(["'])(.*)\1$/, "$2")]];
    });
  return Object.fromEntries(entries);
}

/** A description in square brackets is a list to YAML. */
export function textIn(value: unknown): string {
  if (Array.isArray(value)) return value.map(textIn).join(", ");
  return typeof value === "string" ? value.trim() : "";
}

function slugOf(words: string): string {
  return words
    .slice(0, MOST_CHARS.name)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
}

export function nameProblem(given: string): string | undefined {
  const name = given.normalize("NFKC");
  const isSound = name === name.toLowerCase() && /^[\p{L}\p{N}]+(-[\p{L}\p{N}]+)*$/u.test(name);
  return isSound
    ? lengthProblem("name", name)
    : "By the format, a name has only small letters, digits and single hyphens between them.";
}

export function lengthProblem(field: keyof typeof MOST_CHARS, value: string): string | undefined {
  const [length, most] = [Array.from(value).length, MOST_CHARS[field]];
  return length > most
    ? `Its ${field} has ${length} characters, and the format allows ${most}.`
    : undefined;
}

/** The `SKILL.md` for these fields. The other fields and the comments of the text `before` stay. */
export function writeSkillText({ name, description, body }: SkillFields, before = ""): string {
  const { matter } = splitSkillText(before);
  const document = yamlOf(matter) ?? new Document(fieldsByLine(matter ?? ""));
  for (const [field, value] of Object.entries({ name, description }))
    if (textIn(document.get(field)) !== value) document.set(field, value);
  return `---\n${document.toString({ lineWidth: 0 })}---\n\n${body.trim()}\n`;
}
