import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
  snippetCompletion,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { ChangeSpec, EditorState } from "@codemirror/state";
import { API_REFERENCE, type ApiEntry } from "../../../tools";

const WHITTLE_IMPORT = /import\s*\{([^}]*)\}\s*from\s*["']whittle["']/;
/** Imports stand at the top, and a large module is not read whole on each key. */
const IMPORT_CHARS = 10_000;
const WORD = /^\w*$/;

const SETTINGS = [
  snippetCompletion(
    'export const permissions = { network: ["https://${}"], secrets: [], files: false };',
    {
      label: "permissions",
      detail: "export",
      info: "What the module asks to be allowed.",
    },
  ),
  snippetCompletion("export const hooks = {\n\t${beforeSend}: ({ text }) => ({ text }),\n};", {
    label: "hooks",
    detail: "export",
    info: "Functions that run around each message, request and call.",
  }),
  snippetCompletion(
    'export const actions = [\n\t{ label: "${}", on: "message", run: ({ text }) => text },\n];',
    { label: "actions", detail: "export", info: "Items for the app's menus." },
  ),
  snippetCompletion('export const prompt = "${}";', {
    label: "prompt",
    detail: "export",
    info: "Joins the system prompt of chats that use the module.",
  }),
  snippetCompletion("export const timeout = ${60};", {
    label: "timeout",
    detail: "export",
    info: "The time limit of a call, in seconds.",
  }),
];

function optionFor({ name, signature, summary }: ApiEntry): Completion {
  return {
    label: name,
    type: signature ? "function" : "namespace",
    detail: signature,
    info: summary,
    boost: 1,
  };
}

/** The edit that imports `name`, unless it is imported already. */
function importOf(name: string, state: EditorState): ChangeSpec {
  const found = WHITTLE_IMPORT.exec(state.sliceDoc(0, IMPORT_CHARS));
  if (!found) return { from: 0, insert: `import { ${name} } from "whittle";\n\n` };
  const names =
    found[1]
      ?.split(",")
      .map((item) => item.trim())
      .filter(Boolean) ?? [];
  if (names.includes(name)) return [];
  const insert = `import { ${[...names, name].join(", ")} } from "whittle"`;
  return { from: found.index, to: found.index + found[0].length, insert };
}

/** Completes the "whittle" API. Choosing one of its names also imports it. */
export function completeApi(context: CompletionContext): CompletionResult | null {
  const { state, pos } = context;
  if (/Comment|String/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
  const word = context.matchBefore(/\w*/);
  const from = word?.from ?? pos;
  const before = state.sliceDoc(Math.max(0, from - 200), from);
  const offer = (options: Completion[]): CompletionResult => ({ from, options, validFor: WORD });

  if (before.endsWith(".")) {
    const owner = /(\w+)\.$/.exec(before)?.[1];
    const members = API_REFERENCE.find(({ name }) => name === owner)?.members;
    return members ? offer(members.map(optionFor)) : null;
  }
  if (from === pos && !context.explicit) return null;
  if (/import\s*\{[^}]*$/.test(before)) return offer(API_REFERENCE.map(optionFor));

  const imported = API_REFERENCE.map((entry): Completion => ({
    ...optionFor(entry),
    apply: (view, _, start, end) =>
      view.dispatch(insertCompletionText(view.state, entry.name, start, end), {
        changes: importOf(entry.name, view.state),
      }),
  }));
  return offer(state.doc.lineAt(pos).from === from ? [...imported, ...SETTINGS] : imported);
}
