import { fenced } from "../../lib";

/** The YAML between two rules at the top of a Markdown file, with those rules. Empty if there is none. */
export function frontMatterOf(text: string): string {
  return /^---\r?\n[\w-]+:[^]{0,3900}?\n---[ \t]*(\r?\n|$)/.exec(text)?.[0] ?? "";
}

/** What to hand to the Markdown renderer for a document of any language. */
export function asMarkdown(text: string, language: string | undefined): string {
  if (language !== undefined) return fenced(text.replace(/\r?\n$/, ""), language);
  const matter = frontMatterOf(text);
  const yaml = matter.replace(/^---\s*|\s*---\s*$/g, "");
  return matter ? `${fenced(yaml, "yaml")}\n\n${text.slice(matter.length)}` : text;
}
