import type { Phrase } from "./phrase";
import { PROVIDER_PHRASES } from "./providers";
import { RECORD_PHRASES } from "./records";
import { WEB_PHRASES } from "./web";

export const WORDINGS = { ...PROVIDER_PHRASES, ...WEB_PHRASES, ...RECORD_PHRASES };

export function say(phrase: Phrase): string {
  if (typeof phrase === "string") return phrase;
  if (!Object.hasOwn(WORDINGS, phrase.code))
    return `A newer version of Whittle noted “${phrase.code}” here. Update the app to read it.`;
  const wording = WORDINGS[phrase.code as keyof typeof WORDINGS];
  // A record from outside can hold anything as a value.
  const values = Object.entries(phrase.values ?? {}).filter(
    ([, value]) => typeof value !== "object",
  );
  return typeof wording === "string" ? wording : wording(Object.fromEntries(values) as never);
}

/** A failure as plain text, for where it cannot be laid out. */
export function failureText(
  { message, detail, fix }: { message: Phrase; detail?: string; fix?: Phrase },
  separator = " ",
): string {
  return [message, detail, fix].flatMap((part) => (part ? say(part) : [])).join(separator);
}
