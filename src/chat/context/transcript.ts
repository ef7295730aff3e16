import type { Message } from "../../domain";
import { turnsOf } from "./history";

/** The messages as plain text, as the model would get them but with files only named. */
export function transcriptOf(context: readonly Message[]): string {
  const turns = turnsOf(context, {
    file: ({ name }) => ({ type: "text", text: `[File: ${name}]` }),
    alias: () => undefined,
  });
  return turns
    .map(({ role, parts }) => {
      const lines = parts.flatMap((part) => {
        if (part.type === "call")
          return `[${part.name}(${JSON.stringify(part.args)}): ${part.result.text}]`;
        return part.type === "text" ? part.text : [];
      });
      return `${role === "user" ? "User" : "Assistant"}: ${lines.join("\n")}`;
    })
    .join("\n\n");
}
