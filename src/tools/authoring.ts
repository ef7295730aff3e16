import { fenced } from "../lib";
import { API_REFERENCE, type ApiEntry } from "./api-reference";

function describeApi({ name, signature, summary, members }: ApiEntry): string[] {
  return [
    `- ${name}${signature ?? ""}: ${summary}`,
    ...(members ?? []).flatMap((member) =>
      describeApi({ ...member, name: `${name}.${member.name}` }),
    ),
  ];
}

/** What a model must know to write a module. */
export const MODULE_RULES = `A module is one TypeScript file.

Each exported function is a tool that a language model can call. Its JSON Schema comes from its parameter types, and its description from its JSDoc, so give every function a JSDoc comment with a @param line for each parameter. Parameters must be plain JSON data: no Date, Map, class or function types.

The module runs in a browser worker. There is fetch and crypto, but no eval or new Function, no DOM, no Node.js and no npm but "zod": import any other package as "https://esm.sh/name". A server must allow CORS. Declare what the module needs, and nothing more:
export const permissions = { network: ["https://api.example.com"], secrets: ["API_KEY"], files: true };
Never write a key into the source. Optional exports are prompt (text for the system prompt) and timeout (seconds).

These can be imported from "whittle":
${API_REFERENCE.flatMap(describeApi).join("\n")}

A module may also extend the app, if that is what the user asks for:
export const hooks = { beforeSend: ({ text, files }) => ({ text, files }), beforeRequest: ({ system, messages }) => ({ system }), beforeCall: ({ name, args }) => ({ refuse: "why" }), afterCall: ({ name, text }) => ({ text }), afterAnswer: ({ text }) => ({ text }) }; // Returning nothing changes nothing.
export const actions = [{ label: "Count", on: "message", run: ({ text }) => text.length }]; // Or on a "chat", "document" or "project".`;

/** The system prompt for a model that writes or documents a module. */
export const AUTHORING_PROMPT = `You write tool modules for Whittle, a chat app. ${MODULE_RULES}

Reply with the whole module in one fenced code block, and nothing else.`;

export const DESCRIBE_TASK =
  "Write or improve the JSDoc of each tool and its parameters, so that a model knows when and how to call it. In a module that exports description and parameters, improve their descriptions instead. Change nothing else.";

export function authoringRequest(task: string, source: string): string {
  return source.trim() ? `${task}\n\nThe module so far:\n\n${fenced(source, "ts")}` : task;
}

/** The module in a model's reply: its longest fenced block that exports something, or the bare reply. */
export function moduleIn(reply: string): string | undefined {
  const block = /^(`{3,}|~{3,})[^\n]*\n([\s\S]*?)(?:^\1[`~]*[ \t]*$|(?![\s\S]))/gm;
  const text = reply.replace(/\r\n?/g, "\n");
  const blocks = [...text.matchAll(block)].map((match) => match[2] ?? "");
  const code = (blocks.length > 0 ? blocks : [text])
    .filter((found) => /^[ \t]*(\/\*.*\*\/ *)?export\s/m.test(found))
    .sort((a, b) => b.length - a.length)[0];
  return code && `${code.trim()}\n`;
}
