import { useEffect, useState } from "react";
import { type FilePart, type ToolResult, workspaceOf } from "../../../domain";
import { messageOf } from "../../../lib";
import { checkArguments, openWorkspace } from "../../../tools";
import { describeFailure } from "../../../tools/compiler";
import { compileAndEvaluate, runTool } from "../../../tools/modules";
import { useServices } from "../../kit/services";

export const TEST_SHORTCUT = "Mod+Enter";

interface TestCall {
  moduleId: string;
  source: string;
  /** Unset for the module's only tool, whatever it is called by now. */
  name: string | undefined;
  json: string;
  attachments: readonly File[];
}

export interface TestRun {
  running: boolean;
  result?: ToolResult;
  run: (call: TestCall) => Promise<ToolResult>;
  stop: () => void;
}

/** Runs the editor's text as a chat would run the saved module: same checks, same sandbox, same grants. */
export function useTestRun(): TestRun {
  const services = useServices();
  const { store } = services;
  const [control, setControl] = useState<AbortController>();
  const [result, setResult] = useState<ToolResult>();
  useEffect(() => () => control?.abort(), [control]);

  async function execute(
    { moduleId, source, name, json, attachments }: TestCall,
    signal: AbortSignal,
  ): Promise<ToolResult> {
    const sandboxes = await services.sandboxes();
    const { compilation } = await compileAndEvaluate(source, sandboxes);
    if (!compilation.ok) return { ok: false, text: describeFailure(compilation.error) };
    const tool = compilation.value.tools.find((other) => name === undefined || other.name === name);
    if (!tool) return { ok: false, text: `The module no longer has a tool named ${name}.` };
    const args = await checkArguments(tool, json);
    if (!args.ok) return { ok: false, text: args.error };
    const files: FilePart[] = [];
    for (const file of attachments) {
      const { readAttachment } = await import("../../../files/read-attachment");
      const read = await readAttachment(store, file, { signal });
      if (!read.ok) return { ok: false, text: read.error };
      files.push(read.value);
    }
    const owner = (await store.read.get("modules", moduleId)) ?? { id: moduleId };
    const workspace = openWorkspace(store, () =>
      Promise.resolve([...workspaceOf(files, []).files.values()].map(({ file }) => file)),
    );
    const call = { name: tool.name, args: args.value };
    const result = await runTool(sandboxes, owner, compilation.value, call, { workspace, signal });
    return { ...result, ...workspace.changes() };
  }

  return {
    running: control !== undefined,
    result,
    async run(call) {
      const started = new AbortController();
      setControl(started);
      setResult(undefined);
      const outcome = await execute(call, started.signal).catch((error: unknown): ToolResult => ({
        ok: false,
        text: messageOf(error),
      }));
      setResult(outcome);
      setControl(undefined);
      return outcome;
    },
    stop: () => control?.abort(),
  };
}
