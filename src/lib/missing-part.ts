/** What to do when one of the app's own files cannot be fetched. A page cannot tell the causes apart. */
export const MISSING_PART_ADVICE =
  "The site is out of reach, or has a newer version. Go online, then choose Update if it is offered, or reload.";

export const MISSING_PART = `Part of Whittle could not be loaded. ${MISSING_PART_ADVICE}`;

/** How Chromium and Firefox, Safari, and Vite's loader of styles say that an `import()` found no file. */
const FAILED_IMPORT =
  /dynamically imported module|Importing a module script failed|not a valid JavaScript MIME type|^Unable to preload CSS/;

export function isMissingPart(thrown: unknown): boolean {
  return thrown instanceof Error && FAILED_IMPORT.test(thrown.message);
}
