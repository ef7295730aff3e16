const LINE_CHARS = 90;

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield`.split(/\s+/),
);

/** Gives out identifiers near the names that it is asked for, each once, and none of those `taken`. */
export function createNamer(taken: Iterable<string>): (wanted: string) => string {
  const given = new Set(taken);
  return (wanted) => {
    const plain = wanted
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/\W+/g, "_")
      .replace(/^_+|_+$/g, "")
      .replace(/^(?=\d)/, "_");
    // Providers take names of 64 characters, and a count may have to follow.
    const stem = plain.slice(0, 60) || "value";
    let name = RESERVED.has(stem) ? `${stem}_` : stem;
    for (let count = 2; given.has(name); count++) name = `${stem}_${count}`;
    given.add(name);
    return name;
  };
}

/** A value as source text, on one line. */
export function literal(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u2028\u2029]/g,
    (end) => `\\u${end.charCodeAt(0).toString(16)}`,
  );
}

/** A property's name as it stands before the colon. */
export function keyText(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** A JSDoc comment and its line end, or nothing. The words can neither end it nor become a tag. */
export function docComment(words: string, mostChars: number, tags: readonly string[] = []): string {
  const flat = words.replace(/\s+/g, " ").trim();
  const text = (
    flat.length > mostChars ? `${flat.slice(0, mostChars).replace(/ \S*$/, "")}…` : flat
  )
    .replaceAll("*/", "*\\/")
    .replace(/(?<=^|[ *])@\S*/g, "`$&`");
  const wrapped = text.match(new RegExp(`\\S.{0,${LINE_CHARS}}(?= |$)|\\S+`, "g")) ?? [];
  const lines = [...wrapped, ...tags];
  if (lines.length < 2) return lines.map((line) => `/** ${line} */\n`).join("");
  return `/**\n${lines.map((line) => ` * ${line}\n`).join("")} */\n`;
}
