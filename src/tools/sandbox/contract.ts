import type { Permissions } from "../../domain";
import type { Result } from "../../lib";
import type { RunContext, RunResult } from "../contract";

/** A compiled module, with the rights that it has. */
export interface Program {
  /** The module's id. It names the module's private storage and its warm sandbox. */
  id: string;
  /** Gives it sandboxes apart from the module's others, which it then never waits for. */
  apart?: string;
  /** An ES module with the source's line numbers. It may import "whittle", "zod" and granted origins. */
  code: string;
  granted: Permissions;
  timeoutMs: number;
  /**
   * Makes the program an engine: it has one sandbox, which keeps its state and takes calls in turn.
   * Each fresh sandbox calls this, and hands the files to the module's `start` export.
   */
  engineFiles?: () => Promise<EngineFiles>;
  /** Answers an engine's `askApp`. Code in the sandbox can send anything here. The time limit is paused meanwhile, and `addTime` extends it. */
  serveEngine?: (
    request: unknown,
    context: RunContext,
    addTime: (ms: number) => void,
  ) => Promise<Result<unknown>>;
}

export type EngineFiles = Record<string, ArrayBuffer>;

export interface Sandboxes {
  /** Calls an export, or a method of one, as in `hooks.beforeSend`. Never rejects. A change of code or rights gets a fresh sandbox. */
  run(
    program: Program,
    exportName: string,
    args: readonly unknown[],
    context: RunContext,
  ): Promise<RunResult>;
  /** Starts the sandbox without importing the module. */
  warm(program: Program): void;
  /** Removes every sandbox that is not in use. */
  clear(): void;
}
