import type { Problem } from "../compiler/compiled";
import { createProject, type TypeLibrary } from "./project";

export interface Explanation {
  /** A declaration, as TypeScript writes it. */
  code: string;
  doc: string;
}

export interface Suggestions {
  /** The name of each, with TypeScript's word for its kind. */
  entries: { name: string; kind: string }[];
  /** Where the text that they replace starts, if that is not the word before the cursor. */
  from?: number;
}

export interface Signature {
  before: string;
  /** The parameter that the cursor is in. */
  active: string;
  after: string;
  doc: string;
}

/** What TypeScript knows of a module's text. Offsets are into that text. */
export interface TypeService {
  /** All are warnings. Syntax errors are left to the compiler. */
  problems(source: string): Problem[];
  suggest(source: string, offset: number): Suggestions | undefined;
  explainSuggestion(source: string, offset: number, name: string): Explanation | undefined;
  explain(source: string, offset: number): (Explanation & { from: number; to: number }) | undefined;
  signature(source: string, offset: number): Signature | undefined;
}

const MOST_PROBLEMS = 50;
const MESSAGE_CHARS = 400;
/** The compiler reports what cannot be imported, and says what to do. */
const IMPORT_CODES = [2305, 2307, 2724, 2882];
/** TypeScript would advise a setting or a package, of which there are none here. */
const ADVICE = / (Do you need to|Try changing) .*/;
/** How TypeScript ranks globals and keywords. */
const GLOBAL_RANK = "15";

/** The compiler says where a missing type matters. Switching these off would make `[]` a `never[]`. */
const isImplicitAny = (code: number): boolean => (code >= 7000 && code < 7100) || code === 2683;

export function createTypeService(library: TypeLibrary): TypeService {
  const { ts } = library;
  const open = createProject(library);
  const words = ts.displayPartsToString;

  return {
    problems(source) {
      const { service, path } = open(source);
      if (service.getSyntacticDiagnostics(path).length > 0) return [];
      return service
        .getSemanticDiagnostics(path)
        .filter(({ code }) => !IMPORT_CODES.includes(code) && !isImplicitAny(code))
        .slice(0, MOST_PROBLEMS)
        .map(({ file, start = 0, messageText }) => ({
          line: (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1,
          severity: "warning",
          message: ts
            .flattenDiagnosticMessageText(messageText, " ")
            .replace(/\s+/g, " ")
            .replace(ADVICE, " The sandbox does not have it.")
            .slice(0, MESSAGE_CHARS),
        }));
    },

    suggest(source, offset) {
      const module = open(source);
      const found = module.service.getCompletionsAtPosition(
        module.path,
        module.toChecked(offset),
        {},
      );
      if (!found) return undefined;
      // The editor has keywords and the module's own names by itself. A `warning` is a mere guess.
      const entries = found.entries
        .filter(({ kind }) => !["keyword", "warning"].includes(kind))
        .filter(({ sortText }) => !found.isGlobalCompletion || sortText >= GLOBAL_RANK);
      const start = entries.find(({ replacementSpan }) => replacementSpan)?.replacementSpan?.start;
      return {
        entries: entries.map(({ name, kind }) => ({ name, kind })),
        from: start === undefined ? undefined : module.fromChecked(start),
      };
    },

    explainSuggestion(source, offset, name) {
      const module = open(source);
      const at = module.toChecked(offset);
      const none = [undefined, undefined, undefined, undefined] as const;
      const found = module.service.getCompletionEntryDetails(module.path, at, name, ...none);
      return found && { code: words(found.displayParts), doc: words(found.documentation) };
    },

    explain(source, offset) {
      const module = open(source);
      const found = module.service.getQuickInfoAtPosition(module.path, module.toChecked(offset));
      if (!found) return undefined;
      const { start, length } = found.textSpan;
      return {
        from: module.fromChecked(start),
        to: module.fromChecked(start + length),
        code: words(found.displayParts),
        doc: words(found.documentation),
      };
    },

    signature(source, offset) {
      const module = open(source);
      const help = module.service.getSignatureHelpItems(module.path, module.toChecked(offset), {});
      const item = help?.items[help.selectedItemIndex];
      if (!help || !item) return undefined;
      const all = item.parameters.map(({ displayParts }) => words(displayParts));
      const at = item.isVariadic
        ? Math.min(help.argumentIndex, all.length - 1)
        : help.argumentIndex;
      const earlier = at < all.length ? [...all.slice(0, at), ""] : all;
      return {
        before: words(item.prefixDisplayParts) + earlier.join(", "),
        active: all[at] ?? "",
        after: ["", ...all.slice(at + 1)].join(", ") + words(item.suffixDisplayParts),
        doc: words(item.parameters[at]?.documentation) || words(item.documentation),
      };
    },
  };
}
