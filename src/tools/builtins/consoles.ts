import { BUILTIN_OWNER, callsOf, LIMITS, toolRef } from "../../domain";
import type { Store } from "../../store";
import type { RunContext, RunResult } from "../contract";
import type { Program, Sandboxes } from "../sandbox/contract";
import { NO_RESULT } from "../sandbox/model-text";
import { type EngineName, engineProgram } from "./engine-program";

const MIN_PRINTED_CHARS = 500;
const RESET_NOTE =
  "[This console was reset: what earlier calls defined is gone. The files are as they were.]";
const RESET_VIEW = { kind: "markdown", text: `*${RESET_NOTE.slice(1, -1)}*` };

/** A sandbox with no rights, which any engine can move into. No engine is downloaded for it. */
const BLANK: Program = {
  id: "engine",
  code: "",
  granted: { network: [], secrets: [], files: false },
  timeoutMs: 0,
};

type Language = Exclude<EngineName, "vega">;

export interface Consoles {
  /** Runs code in the chat's console for that language, starting it if need be. */
  run(
    language: Language,
    code: string,
    context: RunContext,
    serveEngine?: Program["serveEngine"],
  ): Promise<RunResult>;
  warm(): void;
}

export function createConsoles(options: {
  store: Store;
  baseUrl: URL;
  sandboxes: Sandboxes;
}): Consoles {
  const { store, baseUrl, sandboxes } = options;
  const startedHere = new Set<string>();

  /** Whether the console has run in this chat before, in another tab or before a reload. */
  async function ranBefore(language: Language, chatId: string | undefined): Promise<boolean> {
    const ref = toolRef(BUILTIN_OWNER, `run_${language}`);
    const messages = chatId === undefined ? [] : await store.read.messages(chatId);
    return messages.some(({ parts }) =>
      callsOf(parts).some((call) => call.tool === ref && call.result?.ok),
    );
  }

  return {
    async run(language, code, context, serveEngine) {
      const cell =
        language === "javascript" ? (await import("./cell")).compileCell(code) : undefined;
      if (cell?.ok === false) return { ok: false, ...cell.error };

      const program = await engineProgram(language, context.chatId ?? "", baseUrl);
      let wasReset = false;
      const engineFiles: Program["engineFiles"] = async () => {
        const files = await program.engineFiles();
        wasReset = startedHere.has(program.id) || (await ranBefore(language, context.chatId));
        startedHere.add(program.id);
        return files;
      };
      const args = [cell?.value ?? code];
      const { logs = [], ...result } = await sandboxes.run(
        { ...program, engineFiles, serveEngine },
        "run",
        args,
        context,
      );

      // What the code printed is part of its answer, so the model gets that too.
      const printed = logs.map((log) => log.text).join("\n");
      const value = result.text === NO_RESULT ? "" : result.text;
      const text = joinOutput(printed, value);
      return {
        ...result,
        text: wasReset ? `${RESET_NOTE}\n${text}` : text,
        // Where a result has views, they are all that the user sees of it at first.
        views: wasReset && result.views ? [RESET_VIEW, ...result.views] : result.views,
        // A console has no grants to add to.
        blockedOrigins: undefined,
      };
    },
    warm: () => sandboxes.warm(BLANK),
  };
}

/** The value or the error is already cut to size. What was printed gets the room that is left. */
function joinOutput(printed: string, value: string): string {
  const room = Math.max(MIN_PRINTED_CHARS, LIMITS.toolResultModelChars - value.length);
  const kept =
    printed.length > room
      ? `${printed.slice(0, room)}\n[The rest of the output was cut.]`
      : printed;
  return [kept, value].filter(Boolean).join("\n") || "(no output)";
}
