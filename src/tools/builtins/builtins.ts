import * as z from "zod/mini";
import { BUILTIN_OWNER, defineSetting, splitToolRef, type ToolRef, toolRef } from "../../domain";
import { messageOf } from "../../lib";
import type { ToolSource } from "../contract";
import type { Builtin, BuiltinHost } from "./builtin";
import { createDocument, editDocument } from "./catalog/documents";
import { fetchPage } from "./catalog/fetch-page";
import { findTools } from "./catalog/find-tools";
import { forget, remember } from "./catalog/memory";
import { readFile } from "./catalog/read-file";
import { renderChart } from "./catalog/render-chart";
import { renderCode } from "./catalog/render-code";
import { searchChats, searchFiles } from "./catalog/retrieval";
import { runBash } from "./catalog/run-bash";
import { runJavascript } from "./catalog/run-javascript";
import { runPython } from "./catalog/run-python";
import { runSql } from "./catalog/run-sql";
import { saveTool } from "./catalog/save-tool";
import { useSkill } from "./catalog/use-skill";
import { webSearch } from "./catalog/web-search";
import { createConsoles } from "./consoles";

const BUILTINS: readonly Builtin[] = [
  runJavascript,
  runSql,
  runBash,
  runPython,
  readFile,
  searchFiles,
  searchChats,
  renderCode,
  renderChart,
  createDocument,
  editDocument,
  webSearch,
  fetchPage,
  remember,
  forget,
  useSkill,
  findTools,
  saveTool,
];

const autoRunFlags = defineSetting(
  "local",
  "builtinAutoRun",
  z.record(z.string(), z.boolean()),
  {},
);

function builtinAt(ref: ToolRef): Builtin | undefined {
  return BUILTINS.find(({ name }) => name === splitToolRef(ref).name);
}

export function createBuiltins(options: Omit<BuiltinHost, "consoles" | "names">): ToolSource {
  const { store } = options;
  const host = {
    ...options,
    names: BUILTINS.map(({ name }) => name),
    consoles: createConsoles(options),
  };
  return {
    async list(owners) {
      if (owners && !owners.includes(BUILTIN_OWNER)) return [];
      const [flags, ...offered] = await Promise.all([
        store.read.setting(autoRunFlags),
        ...BUILTINS.map(async (builtin) => (await builtin.isOffered?.(host)) ?? true),
      ]);
      const all = BUILTINS.map(
        ({ name, description, parameters, automatic, usesFiles }, index) => ({
          ...{ name, description, parameters, usesFiles },
          ref: toolRef(BUILTIN_OWNER, name),
          group: "Built in",
          autoRun: flags[name] ?? automatic !== false,
          isNewDefault: flags[name] === undefined && automatic === "in new chats",
          isUnavailable: !offered[index],
          isPersonal: BUILTINS[index]?.isPersonal,
        }),
      );
      // It joins a chat by itself, so it is not among the tools to choose from.
      return owners ? all : all.filter(({ name }) => name !== findTools.name);
    },
    runsAlone: async (ref, args, situation) =>
      (await builtinAt(ref)?.runsAlone?.(args, situation, host)) ?? situation.isAllowed,
    async run(ref, args, context) {
      const builtin = builtinAt(ref);
      if (!builtin) return { ok: false, text: `There is no built-in tool ${ref}.` };
      const began = performance.now();
      try {
        const result = await builtin.run(args, context, host);
        return { durationMs: performance.now() - began, ...result };
      } catch (error) {
        return { ok: false, text: messageOf(error) };
      }
    },
    warm(ref) {
      if (builtinAt(ref)?.sandboxed) host.consoles.warm();
    },
    async setAutoRun(ref, on) {
      const name = builtinAt(ref)?.name;
      if (!name) return;
      await store.write(async (tx) => {
        await tx.set(autoRunFlags, { ...(await tx.setting(autoRunFlags)), [name]: on });
      });
    },
  };
}
