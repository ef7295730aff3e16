import { BUILTIN_OWNER, type ToolRef, toolRef } from "../../domain";

const LANGUAGES: Record<string, readonly string[]> = {
  run_javascript: ["javascript", "js", "mjs", "typescript", "ts", "mts"],
  run_sql: ["sql", "sqlite", "sqlite3"],
  run_bash: ["bash", "sh", "shell"],
  run_python: ["python", "py", "python3"],
};

/** The built-in that runs a code block in this language, given `{ code }`. */
export function consoleFor(language: string): ToolRef | undefined {
  const wanted = language.trim().toLowerCase();
  const name = Object.keys(LANGUAGES).find((tool) => LANGUAGES[tool]?.includes(wanted));
  return name && toolRef(BUILTIN_OWNER, name);
}

/** The language of the console with this name. */
export function languageOfConsole(name: string): string | undefined {
  return Object.hasOwn(LANGUAGES, name) ? LANGUAGES[name]?.[0] : undefined;
}
