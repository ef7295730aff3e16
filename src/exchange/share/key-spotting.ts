import { everyFileOf } from "../../domain";
import { createScrub } from "../../tools/sandbox";
import type { Share } from "./bundle";

/** The well-known prefixes, private keys, JWTs, passwords in URLs, and long values given a telling name. */
export const KEY_PATTERN = new RegExp(
  [
    /\b(?:sk|pk|rk)[-_](?=[\w-]{0,80}\d)[\w-]{20,}/,
    /\b(?:gsk_|xai-|pplx-|hf_|r8_|glpat-|npm_|gh[pousr]_|github_pat_|xox[abprs]-|AIza)[\w-]{20,}/,
    /\b(?:AKIA|ASIA)[A-Z\d]{16}\b/,
    /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----/,
    /\beyJ[\w-]{10,400}\.eyJ[\w-]{10,}/,
    /(?<=:\/\/[^\s:/@]{1,64}:)[^\s/@$<{]{6,128}(?=@)/,
    /(?<=\bBearer )(?=[\w.-]{0,80}\d)[\w.-]{20,}/,
    /(?<=(?:[Kk]ey|KEY|[Ss]ecret|SECRET|[Tt]oken|TOKEN|[Pp]assword|PASSWORD)\\?["']? ?[:=] ?\\?["']?)(?=[\w+/-]{0,80}\d)[\w+/-]{16,}/,
  ]
    .map(({ source }) => source)
    .join("|"),
);

/** Shorter secrets would be found in ordinary words. */
const LEAST_SECRET_CHARS = 8;

interface Sighting {
  /** Such as "the system prompt". */
  place: string;
  /** Enough of it to find it by. */
  hint: string;
}

/** Where the share has text that looks like a key, or is one of the user's own `secrets`. */
export async function spotKeys(share: Share, secrets: readonly string[]): Promise<Sighting[]> {
  const known = secrets.filter((secret) => secret.length >= LEAST_SECRET_CHARS);
  const scrubs = known.map((secret) => createScrub({ secret }));
  const sightings: Sighting[] = [];
  function look(place: string, text = ""): void {
    const found =
      known[scrubs.findIndex((scrub) => scrub(text) !== text)] ?? KEY_PATTERN.exec(text)?.[0];
    if (found)
      sightings.push({ place, hint: `${found.slice(0, Math.min(10, found.length / 2))}…` });
  }

  look("the title", share.chat?.title ?? share.prompt?.name ?? share.document?.title);
  look("the document", share.document?.text);
  look("the system prompt", share.chat?.systemPrompt ?? share.prompt?.text);
  for (const { source, tools } of share.modules)
    look(`the source of ${tools[0]?.name ?? "a tool"}`, source);
  for (const { parts, depth } of share.messages) {
    const texts = parts.flatMap((part) =>
      part.type === "call"
        ? [part.args, part.result?.text, JSON.stringify(part.result)]
        : part.type === "file"
          ? part.name
          : [
              part.text,
              JSON.stringify(part.type === "text" ? [part.citations, part.sources] : part.step),
            ],
    );
    look(`message ${depth + 1}`, texts.join("\n"));
    for (const file of everyFileOf(parts))
      if (file.textId) look(`the file ${file.name}`, await share.files.get(file.textId)?.text());
  }
  return sightings;
}
